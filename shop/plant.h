#pragma once

#include <optional>
#include <vector>

#include "shop/calendar.h"
#include "shop/distribution.h"
#include "shop/ids.h"
#include "shop/rule_spec.h"
#include "shop/setups.h"

namespace takt {

/// Random breakdowns. Both times run on the clock, whether or not the machine works, so a policy
/// changes neither. Uptime runs from the end of a repair, and its mean is above 0.
struct Failures {
  Distribution uptime;
  Distribution repair;
};

/// The person at a machine. Rates are for each time unit of the scenario.
struct Worker {
  double fatigue = 0;
  double recovery = 0;
  double difficulty = 0;  ///< an operation adds calibration × fatigue^difficulty rejects
  double calibration = 1;
};

/// An operation's first attempt fails with some chance; the job then queues again for a second.
struct Rework {
  double chance = 0;
  double share = 0.3;  ///< of the operation's time, which the second attempt takes
};

struct Machine {
  /// Its closures are the plant's `holidays` and its own `maintenance`: see
  /// `Plant::apply_closures`.
  Calendar shifts;
  std::optional<Failures> failures;
  std::vector<Interval> breakdowns;  ///< scripted; in any order, and they may overlap
  std::optional<Worker> worker;
  Rework rework;
  /// Real processing time over the known one. No agent sees it beforehand.
  Distribution variation = Distribution::fixed(1.0);
  /// How a deployment reaches the real machine. A simulation ignores it.
  RuleSpec controller;
  std::vector<Interval> maintenance;  ///< planned; in any order, and they may overlap
};

struct Stage {
  std::vector<MachineId> machines;  ///< never none; ties go to the first
};

/// The time that a job takes from one stage to another.
struct Transport {
  /// A stage that is none matches any other. A job that stays at its stage travels only if a row
  /// names that stage twice.
  struct Rule {
    StageId from;
    StageId to;
    Duration time;
  };
  std::vector<Rule> rules;

  /// By the most specific row: both stages, then `to`, then `from`, then neither.
  Duration between(StageId from, StageId to) const;
};

struct Plant {
  std::vector<Stage> stages;      ///< by `StageId`
  std::vector<Machine> machines;  ///< by `MachineId`
  std::vector<SetupRule> setups;
  bool setup_ahead = false;  ///< whether a plan may set up before the job is there
  Transport transport;
  /// Whole days on which no machine works; in any order, and they may overlap.
  std::vector<Interval> holidays;

  /// Makes the holidays and each machine's maintenance the closures of its calendar. Call it after
  /// changing either, or a machine's shifts.
  void apply_closures();

  std::vector<StageId> stages_of(MachineId machine) const;
  SetupTable setups_of(MachineId machine) const { return {setups, machine, stages_of(machine)}; }
};

}  // namespace takt
