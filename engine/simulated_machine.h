#pragma once

#include <algorithm>
#include <optional>

#include "agents/agent.h"
#include "agents/protocol/machine_log.h"
#include "shop/breakdowns.h"
#include "shop/fatigue.h"
#include "shop/scenario.h"
#include "shop/work_time.h"

namespace takt {

/// A machine and its controller. It owns all that no agent knows beforehand: real times,
/// breakdowns, rework and fatigue. Its records are the schedule.
class SimulatedMachine final : public Agent {
 public:
  /// What it needs to know of the run.
  struct Run {
    std::uint64_t seed = 1;
    TimeUnit unit = TimeUnit::minute;
    Time start;
    Time warm_up;
  };

  /// The machine and the log must outlive it. Its breakdowns are drawn by its `name`.
  SimulatedMachine(MachineId id, std::string name, const Machine& machine, Run run,
                   MachineLog& log);
  /// For one of the scenario's machines.
  SimulatedMachine(MachineId id, const Scenario& scenario, MachineLog& log);

  void handle(Address from, Message& message, Turn& turn) override;

  /// Of the last start that it took.
  std::uint64_t sequence() const { return sequence_; }
  bool is_busy() const { return attempt_.has_value(); }
  /// Since when it has been able to work, with nothing to do; otherwise `kNever`.
  Time idle_since() const {
    return attempt_ || condition_ != Condition::up ? kNever : std::max(condition_since_, last_end_);
  }

  /// Enters whatever is under way when the run ends, and says how the time was spent.
  MachineTimes stop(Time end);

 private:
  void start(const Start& command, Turn& turn);
  void finish(Turn& turn);
  void schedule_finish(Turn& turn) const;
  void update_condition(Turn& turn);
  void end_outage(Time now);
  /// Lets the time pass up to `now`, in which nothing has changed.
  void advance_to(Time now);
  void record_time(Duration length, Duration MachineTimes::* use);
  Duration expected_repair(Time now) const;

  MachineId id_;
  const Machine* machine_;
  std::string name_;
  Run run_;
  MachineLog* log_;
  bool needs_random_;

  Condition condition_ = Condition::up;
  Time condition_since_;
  Time next_update_;
  Breakdowns breakdowns_;
  Breakdown breakdown_;  // the present or the next

  std::optional<Attempt> attempt_;
  OperationWork work_left_;
  std::uint64_t sequence_ = 0;
  Done last_done_;
  Time last_end_;

  std::optional<Fatigue> fatigue_;
  MachineTimes times_;
  Time as_of_;
};

}  // namespace takt
