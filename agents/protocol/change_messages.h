#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "agents/protocol/job.h"
#include "agents/protocol/message_format.h"
#include "agents/protocol/message_traits.h"

// The messages that bring a planner's changes to the floor. Each has a version and a whole new
// state, so it does no harm if it is applied twice.

namespace takt {

/// Coordinator to each stage on an order's routes, and from each stage to its machines: the order
/// was amended, paused or resumed. A stage keeps it until `Forget`, for the jobs still to arrive.
struct Revise {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToStage | kStageToMachine};

  OrderNumber order = 0;
  std::uint32_t revision = 0;  ///< Counts the order's changes, from 1.
  bool paused = false;
  std::shared_ptr<const Order> spec;  ///< The order as it is now. Never null.
  /// `Job::latest_ends` for each part. It is empty if jobs need none.
  std::vector<std::vector<Time>> latest_ends;

  /// Whether `job` belongs to the order, and has an older revision.
  bool applies_to(const Job& job) const {
    return job.id.order == order && job.revision < revision &&
           job.id.part < spec->product->parts.size();
  }

  /// Gives the job the order's new terms. It does nothing unless `applies_to(job)`.
  void apply(Job& job) const;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number(paused ? "pause order" : "revise order", order) +
           MessageFormat::number(", revision", revision);
  }
};

/// When a machine is out of use. The coordinator sends it to the machine until a heartbeat shows
/// this version, and the machine repeats it to its stages. It is best-effort.
struct MachineUse {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToMachine | kMachineToStage,
                                         .best_effort = true};

  MachineId machine;
  std::uint64_t version = 0;  ///< Counts the changes, from 1.
  /// In what a machine sends, it is also set during a maintenance, so one clock alone decides.
  std::optional<Time> drained_since;
  /// The maintenance that was entered in the running shop, sorted by start.
  std::vector<Interval> maintenance;

  bool is_in_maintenance(Time now) const {
    return std::ranges::any_of(
        maintenance, [&](const Interval& each) { return each.from <= now && now < each.to; });
  }

  bool is_out(Time now) const { return drained_since || is_in_maintenance(now); }

  /// The first time after `now` at which a maintenance begins or ends, or `kNever`.
  Time next_change(Time now) const;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number(drained_since ? "drained, version" : "in use, version", version);
  }
};

}  // namespace takt
