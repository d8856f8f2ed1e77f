#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "agents/protocol/job.h"
#include "agents/protocol/message_format.h"
#include "agents/protocol/message_traits.h"

// The history of a running shop, and the messages that bring a machine's events to it.

namespace takt {

/// One thing that happened. It has only the fields that apply to its type.
struct HistoryEvent {
  enum class Type : std::uint8_t {
    order_accepted,
    order_released,
    order_amended,
    order_paused,
    order_resumed,
    order_cancelled,
    order_scrapped,
    order_completed,
    operation_started,
    operation_paused,
    operation_resumed,
    operation_finished,
    operation_failed,
    job_in_doubt,
    doubt_decided,
    machine_down,
    machine_up,
    machine_drained,
    machine_resumed,
    machine_fenced,
    maintenance_planned,
    maintenance_cancelled,
    user_added,
    user_removed,
    agent_recovered,
  };

  static constexpr std::size_t kTypes = 25;

  /// The times of an attempt that has ended.
  struct Times {
    Time started;
    Duration setup;    ///< The planned setup time.
    Duration planned;  ///< The planned processing time.
    /// The time that both took, without the pauses and stops that the controller reported.
    Duration actual;
  };

  Type type = Type::order_accepted;
  Time time;
  /// The coordinator numbers events from 1 as it stores them, with no gap. It is 0 before that.
  std::uint64_t number = 0;
  std::optional<JobId> job;  ///< For an event of a whole order, `part` is 0.
  std::string order_id;
  std::string operation;  ///< The operation's name after its part's path, as "casing/drill".
  OperationIndex operation_index = 0;
  std::uint32_t attempt = 0;
  StageId stage;
  MachineId machine;
  ProductId product;
  std::string user;  ///< Who did it, if a person did.
  /// The order's quantity, or the good quantity of an operation. It is 0 if that is not known.
  Quantity quantity = 0;
  Quantity scrapped = 0;
  Time due = kNever;
  std::optional<Times> times;
  bool needs_rework = false;
  std::optional<Interval> window;  ///< The time of a maintenance.
  /// A verdict, the fields that an amendment changed, the name and role of a user, or what was
  /// wrong with a journal.
  std::string detail;
};

/// The name of the type in outputs, such as "order_accepted".
std::string_view name_of(HistoryEvent::Type type);

/// The place of an event among those of one machine. A machine that has lost its journal counts
/// from 1 again, but it does so in a higher epoch, so marks only rise.
struct EventMark {
  std::uint32_t epoch = 0;
  std::uint64_t count = 0;

  auto operator<=>(const EventMark&) const = default;
};

/// An event that a machine keeps until the coordinator has stored it.
struct PendingEvent {
  EventMark mark;
  HistoryEvent event;
};

/// Machine to coordinator: its oldest pending events. It is best-effort and repeated, and not
/// reliable, because a fence drops a link's reliable messages, and history must survive that.
struct EventBatch {
  static constexpr MessageTraits kTraits{.directions = kMachineToCoordinator, .best_effort = true};

  std::shared_ptr<const std::vector<PendingEvent>> events;  ///< Never null. Sorted by mark.

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("events:", events->size());
  }
};

/// Coordinator to machine, best-effort: it has stored the machine's events up to this mark.
struct EventsStored {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToMachine, .best_effort = true};

  EventMark mark;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("stored events up to", mark.count);
  }
};

}  // namespace takt
