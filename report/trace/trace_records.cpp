#include "report/trace/trace_records.h"

#include <ranges>

namespace takt {
namespace {

/// Adds a time in the scenario's unit. On the wall clock, it gets a twin in real seconds.
void add_time(Json::Members& members, const std::string& key, std::optional<Elapsed> time,
              const TraceContext& context) {
  members.emplace_back(key, time ? Json::duration(time->shop, context.scenario->unit) : Json());
  if (!context.wall_clock) return;
  members.emplace_back("wall_" + key, time ? Json::duration(time->link, TimeUnit::second) : Json());
}

std::optional<Elapsed> since_zero(std::optional<Clocks> time) {
  return time ? std::optional(Elapsed::between({}, *time)) : std::nullopt;
}

Json option_json(const TracedDecision& decision, std::size_t index, const TraceContext& context) {
  const RoutingRecord::Option& option = decision.record->options[index];
  const TimeUnit unit = context.scenario->unit;
  Json::Members members{{"machine", context.scenario->names.machines[option.machine]},
                        {"time", Json::duration(option.time, unit)},
                        {"stay", option.stay ? Json::duration(*option.stay, unit) : Json()}};
  add_time(members, "age", decision.ages[index], context);
  if (decision.record->chooses_operation) members.emplace_back("operation", option.operation);
  return Json::object(members);
}

}  // namespace

Json trace_json(const TracedMessage& message, const TraceContext& context) {
  const Names& names = context.scenario->names;
  Json::Members members{{"type", "message"},
                        {"kind", message.kind},
                        {"from", message.from.text(names)},
                        {"to", message.to.text(names)}};
  add_time(members, "sent", since_zero(message.sent), context);
  add_time(members, "received", since_zero(message.received), context);
  members.emplace_back("resend", message.is_resend);
  members.emplace_back("ack", message.is_ack);
  if (!message.order.empty()) members.emplace_back("order", message.order);
  return Json::object(members);
}

Json trace_json(const TracedDecision& decision, const TraceContext& context) {
  const RoutingRecord& record = *decision.record;
  const Names& names = context.scenario->names;
  Json::Members members{{"type", record.chooses_operation ? "operation_choice" : "routing"}};
  add_time(members, "time", since_zero(decision.time), context);
  members.emplace_back("order", record.order);
  if (!record.chooses_operation) members.emplace_back("operation", decision.chosen().operation);
  members.emplace_back("stage", names.stages[record.stage]);
  add_time(members, "duration", decision.duration(), context);
  members.emplace_back(
      "options", Json::array(std::views::iota(std::size_t{0}, record.options.size()),
                             [&](std::size_t i) { return option_json(decision, i, context); }));
  members.emplace_back("chosen", record.chooses_operation
                                     ? decision.chosen().operation
                                     : names.machines[decision.chosen().machine]);
  return Json::object(members);
}

}  // namespace takt
