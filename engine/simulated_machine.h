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

/// A simulated machine together with its controller. It answers the messages of
/// agents/protocol/controller_messages.h. It decides all that no agent knows beforehand: the real
/// processing times, breakdowns, rework and fatigue. The attempts that it records in its
/// `MachineLog` make up the schedule.
class SimulatedMachine final : public Agent {
 public:
  /// The settings of the run that it needs.
  struct Run {
    std::uint64_t seed = 1;
    TimeUnit unit = TimeUnit::minute;
    Time start;
    Time warm_up;  ///< Time before this is not counted in `MachineTimes`.
    /// Whether it sends `Started`. Takt's own agent does not need that without a custodian.
    bool confirms_starts = true;
  };

  /// `machine` and `log` must outlive it. `name` selects the random stream of its breakdowns.
  SimulatedMachine(MachineId id, std::string name, const Machine& machine, Run run,
                   MachineLog& log);
  /// Simulates one of the scenario's machines. `scenario` and `log` must outlive it.
  SimulatedMachine(MachineId id, const Scenario& scenario, MachineLog& log,
                   bool confirms_starts = true);

  /// Throws `std::runtime_error` if a new `Start` arrives while an attempt is running.
  void handle(Address from, Message& message, Turn& turn) override;

  /// The sequence number of the last `Start` that it accepted, or 0.
  std::uint64_t sequence() const { return sequence_; }
  bool is_busy() const { return attempt_.has_value(); }
  /// The time since which it has been up and without work, or `kNever` if it is busy or down.
  Time idle_since() const {
    return attempt_ || condition_ != Condition::up ? kNever : std::max(condition_since_, last_end_);
  }
  /// The setup and processing that the running attempt still needed at the machine's last event.
  Duration work_left() const { return attempt_ ? work_left_.total() : Duration(); }

  /// Until `end`, it only counts its time, and neither reports nor logs its changes of condition.
  /// It must have no attempt, and get no message before then. It throws `InputError` later if that
  /// time has too many breakdowns.
  void skip_until(Time end) { skip_end_ = end; }

  /// Ends the run. It records any unfinished attempt or outage in the log, and returns how the
  /// machine's time was spent. Call it only once.
  MachineTimes stop(Time end);

 private:
  void start(const Start& command, Turn& turn);
  /// Applies fatigue and the random draws to the attempt that has just started.
  void vary_attempt();
  void finish(Turn& turn);
  void schedule_finish(Turn& turn) const;
  void update_condition(Turn& turn);
  void skip(Turn& turn);
  /// Counts the time up to `end`. What is on shift goes to `use`.
  void record_shifts(Time end, Duration MachineTimes::* use);
  void end_outage(Time now);
  /// Accounts for the time up to `now`. The machine's state must not have changed in that time.
  void advance_to(Time now);
  void record_time(Duration length, Duration MachineTimes::* use);
  Duration expected_repair(Time now) const;

  // The members that every operation uses come first.
  MachineId id_;
  Run run_;
  MachineLog* log_;
  bool needs_random_;
  Condition condition_ = Condition::up;
  Time next_update_;
  Time as_of_;
  std::optional<Attempt> attempt_;
  OperationWork work_left_;
  std::uint64_t sequence_ = 0;
  Done last_done_;
  Time last_end_;
  MachineTimes times_;
  std::optional<Fatigue> fatigue_;

  const Machine* machine_;
  std::string name_;
  Time condition_since_;
  Time skip_end_;
  Breakdowns breakdowns_;
  Breakdown breakdown_;  ///< The present breakdown, or else the next one.
};

}  // namespace takt
