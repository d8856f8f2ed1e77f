#include "chaos/history_audit.h"

#include <fmt/core.h>

#include <map>
#include <set>
#include <string>

#include "shop/text.h"

namespace takt {
namespace {

using EventType = HistoryEvent::Type;

constexpr int kHistoryGuarantee = 7;

// The real past and the history are both turned into sentences, which are then compared.

std::string sentence(EventType type, const std::string& subject) {
  return fmt::format("{} of {}", name_of(type), quote(subject));
}

std::string attempt_sentence(const HistoryEvent& event, const Names& names) {
  std::string text = fmt::format(
      "{}, attempt {} at {} with {} pieces on {}", sentence(event.type, event.order_id),
      event.attempt, quote(event.operation), event.quantity, quote(names.machines[event.machine]));
  if (event.times)
    text += fmt::format(", planned for {} and {} us", event.times->setup.micros(),
                        event.times->planned.micros());
  return text + (event.needs_rework ? ", which needs rework" : "");
}

/// Returns nothing for an event that the real past does not show.
std::optional<std::string> sentence_of(const HistoryEvent& event, const Names& names) {
  switch (event.type) {
    case EventType::operation_started:
    case EventType::operation_paused:
    case EventType::operation_resumed:
    case EventType::operation_finished:
    case EventType::operation_failed:
      return attempt_sentence(event, names);
    case EventType::order_accepted:
    case EventType::order_amended:
    case EventType::order_paused:
    case EventType::order_resumed:
    case EventType::order_cancelled:
    case EventType::order_scrapped:
    case EventType::order_completed:
      return sentence(event.type, event.order_id);
    case EventType::machine_drained:
    case EventType::machine_resumed:
    case EventType::machine_fenced:
    case EventType::maintenance_planned:
      return sentence(event.type, names.machines[event.machine]);
    default:
      return std::nullopt;
  }
}

EventType closing_type(OrderStatus status) {
  if (status == OrderStatus::completed) return EventType::order_completed;
  return status == OrderStatus::scrapped ? EventType::order_scrapped : EventType::order_cancelled;
}

std::multiset<std::string> sentences_of(const RealPast& past, const SimDisk& coordinator,
                                        const Names& names) {
  std::multiset<std::string> all;
  for (const Attempt& attempt : *past.attempts) {
    const Start& command = attempt.command;
    HistoryEvent event{.type = EventType::operation_started,
                       .order_id = command.label->order_id,
                       .operation = command.label->operation,
                       .attempt = command.attempt,
                       .machine = attempt.machine,
                       .quantity = command.label->quantity};
    all.insert(attempt_sentence(event, names));
    event.type = EventType::operation_finished;
    event.times = {attempt.setup_start, command.setup, command.time};
    event.needs_rework = attempt.outcome == ScheduledOperation::Outcome::rework;
    all.insert(attempt_sentence(event, names));
  }
  for (const OrderEntry& order : *past.orders) {
    all.insert(sentence(EventType::order_accepted, order.id));
    all.insert(sentence(closing_type(order.status), order.id));
  }
  // A cancellation is recorded at once, and the coordinator may learn only later that the order had
  // been completed before it.
  for (const OrderEntry& order : *past.orders) {
    const OrderState& state = coordinator.archive().all_orders().at(order.number).state;
    if (order.status == OrderStatus::completed && state.cancelled)
      all.insert(sentence(state.scrapped ? EventType::order_scrapped : EventType::order_cancelled,
                          order.id));
  }
  for (const auto& [type, subject] : *past.changes) all.insert(sentence(type, subject));
  coordinator.each<Fencing>([&](const Fencing& fencing) {
    for (std::uint32_t epoch = 0; epoch < fencing.epoch; ++epoch)
      all.insert(sentence(EventType::machine_fenced, names.machines[fencing.machine]));
  });
  return all;
}

/// An order is accepted before anything else happens to it. A machine starts and finishes in turn.
std::optional<GuaranteeViolation> audit_event_order(const MemoryArchive& archive) {
  std::set<std::string> accepted;
  std::set<MachineId> busy;
  for (const auto& [number, event] : archive.all_events()) {
    if (event.type == EventType::order_accepted) accepted.insert(event.order_id);
    const bool is_in_turn =
        (event.type != EventType::operation_started || busy.insert(event.machine).second) &&
        (event.type != EventType::operation_finished || busy.erase(event.machine) > 0);
    if (is_in_turn && (event.order_id.empty() || accepted.contains(event.order_id))) continue;
    return GuaranteeViolation{
        kHistoryGuarantee,
        fmt::format("event {}, {}, is out of order", number, sentence(event.type, event.order_id))};
  }
  return std::nullopt;
}

}  // namespace

std::optional<GuaranteeViolation> audit_event_numbers(const MemoryArchive& archive,
                                                      const std::vector<JournalEntry>& entries) {
  std::uint64_t last = archive.all_events().empty() ? 0 : archive.all_events().rbegin()->first;
  for (const JournalEntry& entry : entries) {
    const auto* event = entry.fact ? std::get_if<HistoryEvent>(&*entry.fact) : nullptr;
    if (event == nullptr || event->number == ++last) continue;
    return GuaranteeViolation{kHistoryGuarantee,
                              fmt::format("event {} follows event {}", event->number, last - 1)};
  }
  return std::nullopt;
}

std::optional<GuaranteeViolation> audit_history(const SimDisks& disks, const RealPast& past,
                                                const Names& names) {
  const SimDisk& coordinator = disks.at(Address::coordinator());
  std::multiset<std::string> unrecorded = sentences_of(past, coordinator, names);
  for (const auto& [number, event] : coordinator.archive().all_events()) {
    const std::optional<std::string> text = sentence_of(event, names);
    if (!text || !unrecorded.extract(*text).empty()) continue;
    return GuaranteeViolation{
        kHistoryGuarantee,
        fmt::format("event {} did not happen, or not so often: {}", number, *text)};
  }
  if (!unrecorded.empty())
    return GuaranteeViolation{kHistoryGuarantee, "the history lacks " + *unrecorded.begin()};
  return audit_event_order(coordinator.archive());
}

}  // namespace takt
