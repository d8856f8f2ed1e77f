#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "agents/protocol/controller_messages.h"
#include "agents/protocol/ticket.h"
#include "agents/protocol/user.h"

// The messages that serve a station, which is a machine whose operator starts each job. All are
// best-effort, and none is sent for another kind of machine. See `State::is_station`.

namespace takt {

/// Machine to its stages, with each heartbeat: asks for a `JobList`.
struct AskJobs {
  static constexpr MessageTraits kTraits{.directions = kMachineToStage, .best_effort = true};

  static std::string text(const MessageFormat& /*format*/) { return "ask for jobs"; }
};

/// A job that waits for an operation which the station can do.
struct ListedJob {
  JobId job;
  std::uint32_t revision = 0;
  Label label;
  Ticket ticket;  ///< Its `time` is the planned time on this machine.
};

/// From a stage, the jobs in its buffer that the machine could do. From a machine to its
/// controller, the jobs that come after the present one, in the order of the dispatch rule.
struct JobList {
  static constexpr MessageTraits kTraits{.directions = kStageToMachine | kMachineToController,
                                         .best_effort = true};

  /// The most jobs that a controller gets.
  static constexpr std::size_t kShown = 20;

  std::shared_ptr<const std::vector<ListedJob>> jobs;  ///< Never null.

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("jobs:", jobs->size());
  }
};

/// Controller to machine, and from there to its stages: the operator wants this job next. It need
/// not be in a `JobList`. If the job waits for an operation that the machine can do, and no
/// attempt has begun, the machine recalls its present `Start` and sends one for this job.
struct Pick {
  static constexpr MessageTraits kTraits{.directions = kControllerToMachine | kMachineToStage,
                                         .best_effort = true};

  std::string order_id;
  std::string operation;  ///< As in `Label`. If it is empty, any job of the order will do.

  bool matches(const Job& job) const {
    return job.order_id == order_id &&
           (operation.empty() || job.part->full_name(job.operation) == operation);
  }

  std::string text(const MessageFormat& /*format*/) const { return "pick " + order_id; }
};

/// Coordinator to machine, and from there to its controller: all the shop's users. It is repeated
/// until `State::users_version` shows that the station has stored it.
struct UserList {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToMachine | kMachineToController,
                                         .best_effort = true};

  std::uint64_t version = 0;  ///< Counts the changes, from 1.
  std::vector<User> users;    ///< Sorted by name.

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("users, version", version);
  }
};

}  // namespace takt
