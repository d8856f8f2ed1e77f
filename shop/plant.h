#pragma once

#include <optional>
#include <vector>

#include "shop/calendar.h"
#include "shop/distribution.h"
#include "shop/ids.h"
#include "shop/rule_spec.h"
#include "shop/setups.h"

// The physical shop: its stages and machines, with their setups, transport times and calendars.
namespace takt {

/// Random breakdowns. Both times pass whether or not the machine is working, so the policy has no
/// effect on them.
struct Failures {
  /// The time from the end of a repair to the next breakdown. Its mean is above 0.
  Distribution uptime;
  Distribution repair;
};

/// The parameters of `Fatigue` for the person at a machine. The rates are per time unit of the
/// scenario.
struct Worker {
  double fatigue = 0;
  double recovery = 0;
  /// An operation adds calibration × level^difficulty rejects, at the worker's level of fatigue.
  double difficulty = 0;
  double calibration = 1;
};

/// An operation's first attempt fails with probability `chance`. The job then queues again for a
/// second attempt, which never fails.
struct Rework {
  double chance = 0;
  /// The time of the second attempt, as a share of the operation's time.
  double share = 0.3;
};

struct Machine {
  /// Its closures are the plant's `holidays` and this machine's `maintenance`. They are copied into
  /// it by `Plant::apply_closures`.
  Calendar shifts;
  std::optional<Failures> failures;
  /// Scripted breakdowns. They may be in any order, and may overlap.
  std::vector<Interval> breakdowns;
  std::optional<Worker> worker;
  Rework rework;
  /// The ratio of the actual processing time to the planned time. No agent knows a draw in advance.
  Distribution variation = Distribution::fixed(1.0);
  /// How a deployment reaches the real machine. A simulation ignores it.
  RuleSpec controller;
  /// Planned maintenance. The intervals may be in any order, and may overlap.
  std::vector<Interval> maintenance;
  /// The family that it is set up for at the start. If it is none, it has done no operation yet.
  FamilyId set_up_for;
  /// A known ratio of its real to its planned processing times. Unlike `variation`, agents know it.
  double slowness = 1;
};

/// A group of machines that do one kind of work. A machine may belong to several stages.
struct Stage {
  /// Never empty. In a tie, the machine that is listed first wins.
  std::vector<MachineId> machines;
};

/// The times that a job takes to travel between stages.
struct Transport {
  /// If `from` or `to` is none, it matches any stage. A job that stays at its stage has a transport
  /// time only if a rule names that stage as both `from` and `to`.
  struct Rule {
    StageId from;
    StageId to;
    Duration time;
  };
  std::vector<Rule> rules;

  /// Uses the most specific rule that matches: one with both stages, then one with `to`, then one
  /// with `from`, then one with neither. It returns zero if none matches.
  Duration between(StageId from, StageId to) const;
};

struct Plant {
  /// Indexed by `StageId`.
  std::vector<Stage> stages;
  /// Indexed by `MachineId`.
  std::vector<Machine> machines;
  std::vector<SetupRule> setups;
  /// Whether a plan may start a setup before the job is at the machine.
  bool setup_ahead = false;
  Transport transport;
  /// Whole days on which no machine works. They may be in any order, and may overlap.
  std::vector<Interval> holidays;

  /// Copies the holidays and each machine's maintenance into that machine's calendar. Call it after
  /// changing holidays, maintenance or shifts.
  void apply_closures();

  /// The stages to which `machine` belongs.
  std::vector<StageId> stages_of(MachineId machine) const;
  /// Builds a new table at each call, so keep the result.
  SetupTable setups_of(MachineId machine) const { return {setups, machine, stages_of(machine)}; }
};

}  // namespace takt
