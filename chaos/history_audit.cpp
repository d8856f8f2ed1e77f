#include "chaos/history_audit.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <string>
#include <utility>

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
  std::string text =
      fmt::format("{}, attempt {} at {} with {} pieces on {}", sentence(event.type, event.order_id),
                  event.attempt, quote(event.operation), event.quantity.text(),
                  quote(names.machines[event.machine]));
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

/// Whether the history must have each such event exactly as often as it happened. `subject` is an
/// order's id or a machine's name.
bool is_counted(EventType type, const std::string& subject, const HistoryGaps& gaps) {
  if (type >= EventType::operation_started && type <= EventType::operation_failed) return true;
  if (type <= EventType::order_completed) return !gaps.disturbed_orders.contains(subject);
  return !(type == EventType::machine_fenced ? gaps.has_lost_journal : gaps.has_lost_book);
}

std::array<std::string, 2> sentences_of(const Attempt& attempt, const Names& names) {
  const Start& command = attempt.command;
  HistoryEvent event{.type = EventType::operation_started,
                     .order_id = command.label->order_id,
                     .operation = command.label->operation,
                     .attempt = command.attempt,
                     .machine = attempt.machine,
                     .quantity = command.label->quantity};
  std::string start = attempt_sentence(event, names);
  event.type = EventType::operation_finished;
  event.times = {attempt.setup_start, command.setup, command.time};
  event.needs_rework = attempt.outcome == ScheduledOperation::Outcome::rework;
  return {std::move(start), attempt_sentence(event, names)};
}

/// What the history may lack.
std::set<std::string> excused_sentences(const RealPast& past, const Names& names) {
  std::set<std::string> excused;
  for (const HistoryEvent& event : past.gaps->lost_events)
    excused.insert(sentence_of(event, names).value_or(""));
  for (const Attempt& attempt : *past.attempts) {
    const auto last = past.gaps->last_unreported.find(attempt.machine);
    if (last == past.gaps->last_unreported.end() || attempt.command.sequence > last->second)
      continue;
    for (std::string& text : sentences_of(attempt, names)) excused.insert(std::move(text));
  }
  return excused;
}

std::multiset<std::string> sentences_of(const RealPast& past, const SimDisk& coordinator,
                                        const Names& names) {
  std::multiset<std::string> all;
  const auto add = [&](EventType type, const std::string& subject) {
    if (is_counted(type, subject, *past.gaps)) all.insert(sentence(type, subject));
  };
  for (const Attempt& attempt : *past.attempts) {
    for (std::string& text : sentences_of(attempt, names)) all.insert(std::move(text));
  }
  for (const OrderEntry& order : *past.orders) {
    add(EventType::order_accepted, order.id);
    add(closing_type(order.status), order.id);
  }
  // A cancellation is recorded at once, and the coordinator may learn only later that the order had
  // been completed before it.
  for (const OrderEntry& order : *past.orders) {
    const OrderState& state = coordinator.archive().all_orders().at(order.number).state;
    if (order.status == OrderStatus::completed && state.cancelled)
      add(state.scrapped ? EventType::order_scrapped : EventType::order_cancelled, order.id);
  }
  for (const auto& [type, subject] : *past.changes) add(type, subject);
  coordinator.each<Fencing>([&](const Fencing& fencing) {
    for (std::uint32_t epoch = 0; epoch < fencing.epoch; ++epoch)
      add(EventType::machine_fenced, names.machines[fencing.machine]);
  });
  return all;
}

/// An order is accepted before anything else happens to it. A machine starts and finishes in turn.
std::optional<GuaranteeViolation> audit_event_order(const MemoryArchive& archive,
                                                    const HistoryGaps& gaps) {
  std::set<std::string> accepted = gaps.disturbed_orders;
  std::set<MachineId> busy;
  for (const auto& [number, event] : archive.all_events()) {
    if (event.type == EventType::order_accepted) accepted.insert(event.order_id);
    const bool is_in_turn =
        gaps.has_lost_book || gaps.last_unreported.contains(event.machine) ||
        ((event.type != EventType::operation_started || busy.insert(event.machine).second) &&
         (event.type != EventType::operation_finished || busy.erase(event.machine) > 0));
    if (is_in_turn && (event.order_id.empty() || accepted.contains(event.order_id))) continue;
    return GuaranteeViolation{
        kHistoryGuarantee,
        fmt::format("event {}, {}, is out of order", number, sentence(event.type, event.order_id))};
  }
  return std::nullopt;
}

}  // namespace

std::optional<GuaranteeViolation> audit_event_numbers(const MemoryArchive& archive, bool is_spoiled,
                                                      const std::vector<JournalEntry>& entries) {
  std::uint64_t last = archive.all_events().empty() ? 0 : archive.all_events().rbegin()->first;
  for (const JournalEntry& entry : entries) {
    const auto* event = entry.fact ? std::get_if<HistoryEvent>(&*entry.fact) : nullptr;
    if (event == nullptr) continue;
    if (std::exchange(is_spoiled, false)) last = std::max(last, event->number - 1);
    if (event->number == ++last) continue;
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
    if (!text || !is_counted(event.type, event.order_id, *past.gaps) ||
        !unrecorded.extract(*text).empty())
      continue;
    return GuaranteeViolation{
        kHistoryGuarantee,
        fmt::format("event {} did not happen, or not so often: {}", number, *text)};
  }
  for (const std::string& text : excused_sentences(past, names)) unrecorded.erase(text);
  if (!unrecorded.empty())
    return GuaranteeViolation{kHistoryGuarantee, "the history lacks " + *unrecorded.begin()};
  return audit_event_order(coordinator.archive(), *past.gaps);
}

}  // namespace takt
