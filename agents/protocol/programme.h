#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "agents/protocol/job.h"
#include "agents/protocol/message_format.h"
#include "agents/protocol/message_traits.h"

namespace takt {

/// A job's whole way through the shop, from its first operation.
struct Itinerary {
  struct Visit {
    OperationIndex operation = 0;
    MachineId machine;
    Time start;              ///< of its setup
    std::uint32_t turn = 0;  ///< its place among all the visits to come, from 1; 0 if it has begun
  };

  JobId job;
  std::vector<Visit> visits;

  std::vector<Assignment> assignments() const {
    std::vector<Assignment> all;
    all.reserve(visits.size());
    for (const Visit& visit : visits) all.push_back({visit.operation, visit.machine});
    return all;
  }
};

/// Coordinator to machines: the plan. It is only ever advice, so no promise rests on it.
struct Programme {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToMachine, .task_result = true};

  std::uint64_t version = 0;  ///< a higher one is newer
  /// How long a machine waits for a job that is overdue. With none, it waits for no job.
  std::optional<Duration> grace;
  std::shared_ptr<const std::vector<Itinerary>> itineraries;  ///< by order and part

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("plan", version);
  }
};

/// Hint, machine to coordinator, under a plan: a job has begun operation `done` of its `plan`.
struct Underway {
  static constexpr MessageTraits kTraits{.directions = kMachineToCoordinator, .best_effort = true};

  JobId job;
  std::uint32_t done = 0;
  Duration takes;
  std::shared_ptr<const std::vector<Assignment>> plan;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("under way with order", job.order);
  }
};

}  // namespace takt
