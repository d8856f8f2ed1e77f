#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "agents/protocol/job.h"
#include "agents/protocol/message_format.h"
#include "agents/protocol/message_traits.h"

// The messages with which the coordinator and the machines follow a plan.

namespace takt {

/// The planned path of one job, from its first operation.
struct Itinerary {
  struct Visit {
    OperationIndex operation = 0;
    MachineId machine;
    Time start;  ///< When the setup is planned to start.
    /// The position of this visit among all future visits of the plan, from 1. It is 0 if the
    /// operation has already begun.
    std::uint32_t turn = 0;
  };

  JobId job;
  std::vector<Visit> visits;

  /// The visits as a fixed route.
  std::vector<Assignment> assignments() const {
    std::vector<Assignment> all;
    all.reserve(visits.size());
    for (const Visit& visit : visits) all.push_back({visit.operation, visit.machine});
    return all;
  }
};

/// Coordinator to machines: the plan. It is only advice, so no guarantee depends on it.
struct Programme {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToMachine, .task_result = true};

  std::uint64_t version = 0;  ///< A higher version is newer.
  /// How long a machine waits for a planned job that is overdue. If it is empty, a machine never
  /// waits for a job.
  std::optional<Duration> grace;
  std::shared_ptr<const std::vector<Itinerary>> itineraries;  ///< Sorted by job.

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("plan", version);
  }
};

/// Machine to coordinator, best-effort: a job has begun an operation of the plan.
struct Underway {
  static constexpr MessageTraits kTraits{.directions = kMachineToCoordinator, .best_effort = true};

  JobId job;
  std::uint32_t done = 0;                               ///< The index of that operation in `plan`.
  Duration takes;                                       ///< Its expected time, with the setup.
  std::shared_ptr<const std::vector<Assignment>> plan;  ///< The job's fixed route.

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("under way with order", job.order);
  }
};

}  // namespace takt
