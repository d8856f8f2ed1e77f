#include <fmt/format.h>

#include "node/api/answers.h"
#include "node/api/time_text.h"

namespace takt {
namespace {

std::string event_subject(const HistoryEvent& event, const Names& names) {
  if (event.type == HistoryEvent::Type::agent_recovered) return "";  // Its detail names the agent.
  std::string text = event.order_id;
  if (!event.operation.empty()) text += ": " + event.operation;
  if (event.machine) text += (text.empty() ? "" : " on ") + names.machines[event.machine];
  return text;
}

std::string event_description(const HistoryEvent& event, const FormatContext& context) {
  std::vector<std::string> clauses;
  const auto add = [&](std::string clause) {
    if (!clause.empty()) clauses.push_back(std::move(clause));
  };
  add(event_subject(event, *context.names));
  if (event.attempt > 1) add(fmt::format("attempt {}", event.attempt));
  const bool is_amendment = event.type == HistoryEvent::Type::order_amended;
  const bool sets_terms = is_amendment || event.type == HistoryEvent::Type::order_accepted;
  if (event.type == HistoryEvent::Type::order_accepted && event.product) {
    add(fmt::format("{} x {}", event.quantity.text(), context.names->products[event.product]));
  } else if (event.quantity > 0 && (sets_terms || event.times)) {
    add(fmt::format("quantity {}", event.quantity.text()));
  }
  if (event.scrapped > 0) add(fmt::format("{} scrapped", event.scrapped.text()));
  if (sets_terms && event.due != kNever) add("due at " + time_text_with_unit(event.due, context));
  if (event.times) {
    add(fmt::format("took {} of {} planned", length_text(event.times->actual),
                    length_text(event.times->setup + event.times->planned)));
  }
  if (event.needs_rework) add("needs rework");
  if (event.window) {
    add(fmt::format("from {} to {}", time_text_with_unit(event.window->from, context),
                    time_text_with_unit(event.window->to, context)));
  }
  if (!event.detail.empty()) add((is_amendment ? "changed: " : "") + event.detail);
  return fmt::format("{}{}", fmt::join(clauses, ", "),
                     event.user.empty() ? "" : " (by " + event.user + ")");
}

}  // namespace

std::string events_text(std::span<const HistoryEvent> events, const FormatContext& context) {
  std::string text;
  for (const HistoryEvent& event : events) {
    text += fmt::format("{:>6}  {:<{}}  {:<21}  {}\n", event.number, time_text(event.time, context),
                        context.start ? 19 : 9, in_words(name_of(event.type)),
                        event_description(event, context));
  }
  return text;
}

}  // namespace takt
