#include <fmt/core.h>

#include <cmath>

#include "formats/json.h"
#include "node/api/answer_document.h"
#include "node/api/answers.h"
#include "node/api/answers_copies.h"
#include "node/api/recovery_answers.h"

namespace takt {
namespace {

Json json_time(std::optional<Time> time, const FormatContext& context) {
  return time == kNever ? nullptr : Json::time(time, context.unit);
}

Json::Members joined(Json::Members first, const Json::Members& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

template <typename IdType>
Json json_name(IdType id, const NameTable<IdType>& table) {
  return id ? Json(table[id]) : Json();
}

Json::Members window_members(const Interval& window, const FormatContext& context) {
  return {{"from", json_time(window.from, context)}, {"to", json_time(window.to, context)}};
}

Json promise_json(const std::optional<Promise>& promise, const FormatContext& context) {
  if (!promise) return nullptr;
  return Json::object({{"date", json_time(promise->date, context)},
                       {"earliest", json_time(promise->earliest, context)},
                       {"latest", json_time(promise->latest, context)},
                       {"estimate", promise->is_estimate}});
}

Json::Members order_members(const OrderEntry& order, const FormatContext& context) {
  Json::Members members{{"order", Json::string_or_null(order.id)},
                        {"product", json_name(order.product, context.names->products)},
                        {"quantity", order.quantity},
                        {"status", name_of(order.status)},
                        {"arrival", json_time(order.arrival, context)},
                        {"due", json_time(order.due, context)},
                        {"forecast", json_time(order.forecast, context)},
                        {"end", json_time(order.end, context)},
                        {"promise", promise_json(order.promise, context)},
                        {"projected", json_time(order.projected, context)},
                        {"at_risk", order.is_at_risk()},
                        {"yield", order.yield}};
  for (const CostField& cost : kCostFields) members.emplace_back(cost.key, order.costs.*cost.value);
  return members;
}

/// Describes the first order of the answer, followed by `more`.
std::string order_document(const Answer& answer, const FormatContext& context,
                           const Json::Members& more) {
  Json::Members members = order_members(answer.orders.at(0), context);
  members.emplace_back("repeated", answer.repeated);
  return answer_document(answer, context, joined(std::move(members), more));
}

Json orders_array(const Answer& answer, const FormatContext& context) {
  return Json::array(answer.orders, [&](const OrderEntry& order) {
    return Json::object(order_members(order, context));
  });
}

Json job_json(const JobEntry& job, const Names& names) {
  return Json::object({{"part", job.part},
                       {"place", name_of(job.place)},
                       {"operation", Json::string_or_null(job.operation)},
                       {"stage", json_name(job.stage, names.stages)},
                       {"machine", json_name(job.machine, names.machines)},
                       {"quantity", job.quantity}});
}

Json operations_array(const Answer& answer, const FormatContext& context) {
  return Json::array(answer.operations, [&](const OperationEntry& entry) {
    return Json::object({{"order", entry.order_id},
                         {"operation", entry.operation},
                         {"machine", json_name(entry.machine, context.names->machines)},
                         {"start", json_time(entry.time.from, context)},
                         {"end", json_time(entry.time.to, context)},
                         {"kind", name_of(entry.kind)},
                         {"at_risk", entry.at_risk}});
  });
}

/// An event has only the keys that apply to it.
Json event_json(const HistoryEvent& event, const FormatContext& context) {
  Json::Members members{{"number", event.number},
                        {"time", json_time(event.time, context)},
                        {"type", name_of(event.type)}};
  const auto add_text = [&](const char* key, const std::string& text) {
    if (!text.empty()) members.emplace_back(key, text);
  };
  add_text("order", event.order_id);
  if (event.product) add_text("product", context.names->products[event.product]);
  add_text("operation", event.operation);
  if (event.attempt > 0) members.emplace_back("attempt", event.attempt);
  if (event.stage) add_text("stage", context.names->stages[event.stage]);
  if (event.machine) add_text("machine", context.names->machines[event.machine]);
  add_text("user", event.user);
  if (event.type == HistoryEvent::Type::operation_finished) {
    const bool is_counted = event.quantity > 0 || event.scrapped > 0;
    members.emplace_back("quantity", is_counted ? Json(event.quantity) : Json());
    members.emplace_back("scrapped", event.scrapped);
    members.emplace_back("needs_rework", event.needs_rework);
  } else if (event.quantity > 0) {
    members.emplace_back("quantity", event.quantity);
  }
  if (event.due != kNever) members.emplace_back("due", json_time(event.due, context));
  if (event.times) {
    members.emplace_back("started", json_time(event.times->started, context));
    members.emplace_back("setup", Json::duration(event.times->setup, context.unit));
    members.emplace_back("planned", Json::duration(event.times->planned, context.unit));
    members.emplace_back("actual", Json::duration(event.times->actual, context.unit));
  }
  if (event.window) members = joined(std::move(members), window_members(*event.window, context));
  add_text("detail", event.detail);
  return Json::object(members);
}

Json events_array(const Answer& answer, const FormatContext& context) {
  return Json::array(answer.events,
                     [&](const HistoryEvent& event) { return event_json(event, context); });
}

Json agent_json(const AgentEntry& agent, Time now, const FormatContext& context) {
  const auto job_time = [&](Duration length) {
    return agent.beat.order ? Json::duration(length, context.unit) : nullptr;
  };
  const auto window_json = [&](const Interval& window) {
    return Json::object(window_members(window, context));
  };
  return Json::object(
      {{"agent", agent.address.text(*context.names)},
       {"state", state_of(agent)},
       {"starts", agent.boot},
       {"jobs", agent.beat.jobs},
       {"unsent", agent.beat.unsent},
       {"refused", agent.beat.refused},
       {"dropped", agent.beat.dropped},
       {"parked", agent.beat.parked},
       {"parked_orders", Json::array(agent.beat.parked_orders)},
       {"settings_version", has_reported(agent) ? Json(agent.beat.settings_version) : Json()},
       {"fences", agent.epoch},
       {"reissued", agent.reissued},
       {"order", Json::string_or_null(agent.order_id)},
       {"slowness", std::round(agent.beat.slowness * 1000.0) / 1000},
       {"elapsed", job_time(agent.beat.elapsed)},
       {"expected", job_time(agent.beat.expected)},
       {"driver_up", is_driver_up(agent)},
       {"on_shift", !agent.beat.off_shift},
       {"overrun", is_overrunning(agent)},
       {"problem", Json::string_or_null(problem_of(agent))},
       {"has_reported", has_reported(agent)},
       {"journal_fault", journal_fault_json(agent, *context.names)},
       {"drained", agent.use.drained_since.has_value()},
       {"in_maintenance", agent.use.is_in_maintenance(now)},
       {"maintenance", Json::array(agent.use.maintenance, window_json)},
       {"confirmed", is_use_confirmed(agent)}});
}

Json doubt_json(const Doubt& doubt, const FormatContext& context) {
  return Json::object({{"id", id_of(doubt)},
                       {"order", doubt.order_id},
                       {"operation", doubt.operation},
                       {"machine", context.names->machines[doubt.machine]},
                       {"attempt", doubt.attempt},
                       {"unverified", doubt.unverified}});
}

}  // namespace

std::string answer_document(const Answer& answer, const FormatContext& context,
                            const Json::Members& content) {
  Json::Members members = joined(
      {{"time_unit", name_of(context.unit)}, {"now", json_time(answer.now, context)}}, content);
  members.emplace_back("notes", Json::array(answer.notes));
  members.emplace_back("read_only", Json::string_or_null(answer.read_only));
  return Json::block(members).document();
}

std::string id_of(const Doubt& doubt) {
  return fmt::format("{}-{}-{}", doubt.leg.job.order, doubt.leg.job.part, doubt.leg.number);
}

std::string orders_json(const Answer& answer, const FormatContext& context) {
  Json::Members members{{"orders", orders_array(answer, context)}};
  if (answer.more) members.emplace_back("more", *answer.more);
  return answer_document(answer, context, members);
}

std::string added_orders_json(const Answer& answer, const FormatContext& context) {
  return answer_document(answer, context,
                         {{"orders", orders_array(answer, context)},
                          {"added", answer.added},
                          {"amended", answer.amended}});
}

std::string order_json(const Answer& answer, const FormatContext& context) {
  return order_document(answer, context, {});
}

std::string quote_json(const Answer& answer, const FormatContext& context) {
  const auto delayed_json = [&](const DelayedOrder& order) {
    return Json::object({{"order", order.id},
                         {"due", json_time(order.due, context)},
                         {"before", json_time(order.before, context)},
                         {"after", json_time(order.after, context)}});
  };
  return order_document(answer, context,
                        {{"makes_late", Json::array(answer.makes_late, delayed_json)}});
}

std::string order_details_json(const Answer& answer, const FormatContext& context) {
  const auto to_json = [&](const JobEntry& job) { return job_json(job, *context.names); };
  return order_document(answer, context,
                        {{"jobs", Json::array(answer.jobs, to_json)},
                         {"operations", operations_array(answer, context)},
                         {"events", events_array(answer, context)}});
}

std::string events_json_lines(std::span<const HistoryEvent> events, const FormatContext& context) {
  std::string lines;
  for (const HistoryEvent& event : events) lines += event_json(event, context).document();
  return lines;
}

std::string history_json(const Answer& answer, const FormatContext& context) {
  Json::Members members{{"events", events_array(answer, context)},
                        {"first", answer.first_event},
                        {"last", answer.last_event}};
  if (answer.more) members.emplace_back("more", *answer.more);
  return answer_document(answer, context, members);
}

std::string timeline_json(const Answer& answer, const FormatContext& context) {
  const auto closed_json = [&](const ClosedTime& closed) {
    return Json::object(joined({{"machine", context.names->machines[closed.machine]}},
                               window_members(closed.time, context)));
  };
  return answer_document(answer, context,
                         {{"operations", operations_array(answer, context)},
                          {"off_shift", Json::array(answer.off_shift, closed_json)},
                          {"complete", Json::object(window_members(answer.complete, context))}});
}

std::string decided_json(const std::vector<Doubt>& decided, const Answer& answer,
                         const FormatContext& context) {
  const auto to_json = [&](const Doubt& doubt) { return doubt_json(doubt, context); };
  return answer_document(answer, context,
                         {{"decided", Json::array(decided, to_json)},
                          {"doubts", Json::array(answer.status.value().doubts, to_json)}});
}

std::string status_json(const Answer& answer, const FormatContext& context) {
  const ShopStatus& status = answer.status.value();
  const auto count = [&](std::int64_t value) {
    return is_suspended(status) ? Json() : Json(value);
  };
  return answer_document(
      answer, context,
      {{"open", count(status.orders.open)},
       {"completed", count(status.orders.completed)},
       {"cancelled", count(status.orders.cancelled)},
       {"scrapped", count(status.orders.scrapped)},
       {"pooled_jobs", count(status.pooled_jobs)},
       {"at_risk", count(status.at_risk)},
       {"suspended", is_suspended(status)},
       {"recovery", recovery_json(status.recovery, context)},
       {"settings_version", status.settings_version},
       {"agents", Json::array(status.agents,
                              [&](const AgentEntry& agent) {
                                return agent_json(agent, answer.now, context);
                              })},
       {"copies", copies_json(status.copies)},
       {"doubts",
        Json::array(status.doubts, [&](const Doubt& doubt) { return doubt_json(doubt, context); })},
       {"repeated", answer.repeated}});
}

}  // namespace takt
