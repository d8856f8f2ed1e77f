#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "agents/protocol/job.h"
#include "agents/settings.h"

namespace takt {

/// A shop at one moment, and all the work that is known: what a plan is made from. It shares
/// nothing that changes, so another thread may work on it.
struct Snapshot {
  struct Machine {
    MachineProfile profile;
    std::optional<Worker> worker;
    std::vector<Interval> stops;  ///< breakdowns that are foreseen, in order
    double slowness = 1;          ///< real over stated time
    Time free;                    ///< when it can take up something new
    Tooling tooling;
  };

  /// The jobs of one order are listed together, in order of parts.
  struct Job {
    JobId id;
    std::shared_ptr<const Order> placed;
    std::vector<OperationIndex> begun;   ///< finished or running, in order
    Time ready;                          ///< when the last of those ends
    OperationIndex next = kNoOperation;  ///< if that is settled
  };

  Time now;
  TimeUnit unit = TimeUnit::minute;
  std::vector<Machine> machines;
  Transport transport;
  bool setup_ahead = false;
  std::vector<Job> jobs;
};

}  // namespace takt
