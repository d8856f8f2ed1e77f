#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "engine/event_queue.h"
#include "engine/simulated_machine.h"
#include "launch/emulation/invariant_checker.h"
#include "report/run_recorder.h"
#include "sim/simulation.h"

namespace takt {

/// The simulated machines of a shop whose agents can crash. Like real machines, they keep working
/// while their agents are down. Their records are the run's schedule.
///
/// It does no I/O, and its results do not depend on how late `advance` is called: the same `Start`s
/// at the same shop times give the same records. The time must never decrease from one call to the
/// next. Calls append the controllers' messages to `out`, and it is safe to lose those for an agent
/// that is down. One thread at a time may use it.
class EmulatedMachines final : private MachineLog {
 public:
  /// The scenario must outlive it.
  explicit EmulatedMachines(const Scenario& scenario);

  /// The shop time of the next event, or nothing if no event is scheduled.
  std::optional<Time> next_time() const { return event_queue_.next_time(); }
  /// Processes every event up to and including `now`.
  void advance(Time now, std::vector<Letter>& out);
  /// Advances to `now`, and then gives the machine a `Query`, or a `Start` with a label. Returns
  /// whether the machine started a new attempt.
  bool receive(MachineId machine, Message message, Time now, std::vector<Letter>& out);

  const SimulatedMachine& machine(MachineId id) const { return machines_.at(id.index()); }
  /// The attempts that have ended, in the order of their ends.
  const std::vector<Attempt>& attempts() const { return attempts_; }
  /// The checker that sees every start and end on these machines.
  InvariantChecker& checker() { return checker_; }

  /// Returns the time at which the run was over. Every order in `history` must have closed.
  Time end_of(const std::vector<OrderEntry>& history) const;
  /// Returns the result of the run as it was at `end`, which may be in the past. `history` is the
  /// coordinator's complete list of orders, with their terms. `names` must include their products.
  RunResult result(const std::vector<OrderEntry>& history, const Names& names, Time end,
                   const HostFigures& host = {}) const;

 private:
  struct AcceptedStart {
    Time at;
    MachineId machine;
    Start start;
  };

  RunResult build_result(const std::vector<OrderEntry>& history, Time end, const HostFigures& host);
  Workpiece workpiece(const Start& command) const override;
  void note(const Attempt& attempt) override;
  void note(const Outage& outage) override { outages_.push_back(outage); }

  void deliver(MachineId machine, Message& message, Time now, std::vector<Letter>& out);

  const Scenario* scenario_;
  std::deque<SimulatedMachine> machines_;
  EventQueue event_queue_;
  InvariantChecker checker_;
  std::vector<AcceptedStart> accepted_starts_;
  std::vector<Attempt> attempts_;
  std::vector<Outage> outages_;
};

}  // namespace takt
