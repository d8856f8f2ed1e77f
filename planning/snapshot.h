#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "agents/protocol/job.h"
#include "agents/settings.h"

namespace takt {

/// The input of planning: the state of a shop at one moment, and all the work that is known then.
/// It shares only immutable data with its source, so another thread may use it.
struct Snapshot {
  struct Machine {
    MachineProfile profile;
    /// None if the machine has no worker who gets tired.
    std::optional<Worker> worker;
    /// The breakdowns that are known in advance, sorted by time.
    std::vector<Interval> stops;
    /// The machine's actual processing time, divided by the planned time.
    double slowness = 1;
    /// When the machine can start a new operation.
    Time free;
    /// What the machine is set up for at that time.
    Tooling tooling;
  };

  /// The jobs of one order must be listed together, sorted by part index.
  struct Job {
    JobId id;
    std::shared_ptr<const Order> order_spec;
    /// The operations that are finished or running, in the order in which they started.
    std::vector<OperationIndex> begun;
    /// When the last operation of `begun` ends.
    Time ready;
    /// The operation that must come next, or `kNoOperation` if the solver may choose.
    OperationIndex next = kNoOperation;

    const Part& part() const { return order_spec->product->parts[id.part]; }
    /// Whether it still waits to be released. An assembly never does.
    bool is_in_pool() const { return begun.empty() && next == kNoOperation && part().awaited == 0; }
    /// Whether all that has begun is an operation that was running when the order was entered.
    bool is_underway() const {
      return begun.size() == 1 && part().operations[begun[0]].is_underway;
    }
  };

  Time now;
  TimeUnit unit = TimeUnit::minute;
  std::vector<Machine> machines;
  Transport transport;
  /// Whether a setup may begin before its job is at the machine.
  bool setup_ahead = false;
  std::vector<Job> jobs;
};

}  // namespace takt
