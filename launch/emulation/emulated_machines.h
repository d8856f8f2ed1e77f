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

/// The simulated machines of a shop whose agents may die. They outlive those agents as real ones
/// do, and their records are the schedule.
///
/// It is pure, and exact however late it is called: the same `Start`s at the same shop times give
/// the same records. Times never fall from call to call. Calls append the controllers' letters to
/// `out`; it does no harm to lose those for an agent that is down.
class EmulatedMachines final : private MachineLog {
 public:
  /// The scenario must outlive it.
  explicit EmulatedMachines(const Scenario& scenario);

  /// When `advance` next has something to do.
  std::optional<Time> next_time() const { return event_queue_.next_time(); }
  void advance(Time now, std::vector<Letter>& out);
  /// Advances, and then takes a `Query`, or a `Start` with a label. Returns whether it started
  /// work.
  bool receive(MachineId machine, Message message, Time now, std::vector<Letter>& out);

  const SimulatedMachine& machine(MachineId id) const { return machines_.at(id.index()); }
  /// Those that have ended, in that order.
  const std::vector<Attempt>& attempts() const { return attempts_; }
  InvariantChecker& checker() { return checker_; }

  /// When the last of these orders, which have all closed, left the floor.
  Time end_of(const std::vector<OrderEntry>& history) const;
  /// The run as it stood at `end`, which may have passed. `history` is the coordinator's whole
  /// order list, with terms, and `names` has its products.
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
