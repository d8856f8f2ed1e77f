#include <fmt/core.h>

#include <cmath>

#include "node/api/answers.h"
#include "report/json_text.h"

namespace takt {
namespace {

std::string json_time(std::optional<Time> time, const FormatContext& context) {
  return time.value_or(kNever) == kNever ? "null" : format_time(*time, context.unit);
}

JsonMembers heading_members(const Answer& answer, const FormatContext& context) {
  return {{"time_unit", json_string(name_of(context.unit))},
          {"now", json_time(answer.now, context)}};
}

std::string promise_json(const std::optional<Promise>& promise, const FormatContext& context) {
  if (!promise) return "null";
  return json_object({{"date", json_time(promise->date, context)},
                      {"earliest", json_time(promise->earliest, context)},
                      {"latest", json_time(promise->latest, context)},
                      {"estimate", promise->is_estimate ? "true" : "false"}});
}

JsonMembers order_members(const OrderEntry& order, const FormatContext& context) {
  return {{"order", json_string(order.id)},
          {"product", order.product ? json_string(context.names->products[order.product]) : "null"},
          {"quantity", std::to_string(order.quantity)},
          {"status", json_string(name_of(order.status))},
          {"arrival", json_time(order.arrival, context)},
          {"due", json_time(order.due, context)},
          {"forecast", json_time(order.forecast, context)},
          {"end", json_time(order.end, context)},
          {"promise", promise_json(order.promise, context)}};
}

std::string agent_json(const AgentEntry& agent, const FormatContext& context) {
  return json_object({{"agent", json_string(agent.address.text(*context.names))},
                      {"state", json_string(state_of(agent))},
                      {"starts", std::to_string(agent.boot)},
                      {"jobs", std::to_string(agent.beat.jobs)},
                      {"unsent", std::to_string(agent.beat.unsent)},
                      {"refused", std::to_string(agent.beat.refused)},
                      {"fences", std::to_string(agent.epoch)},
                      {"reissued", std::to_string(agent.reissued)},
                      {"order", agent.order_id.empty() ? "null" : json_string(agent.order_id)},
                      {"slowness", json_number(std::round(agent.beat.slowness * 1000.0) / 1000)}});
}

std::string doubt_json(const Doubt& doubt, const FormatContext& context) {
  return json_object({{"id", json_string(id_of(doubt))},
                      {"order", json_string(doubt.order_id)},
                      {"operation", json_string(doubt.operation)},
                      {"machine", json_string(context.names->machines[doubt.machine])},
                      {"attempt", std::to_string(doubt.attempt)}});
}

}  // namespace

std::string id_of(const Doubt& doubt) {
  return fmt::format("{}-{}-{}", doubt.leg.job.order, doubt.leg.job.part, doubt.leg.number);
}

std::string orders_json(const Answer& answer, const FormatContext& context) {
  JsonMembers members = heading_members(answer, context);
  members.emplace_back("orders", json_array(answer.orders, [&](const OrderEntry& order) {
                         return json_object(order_members(order, context));
                       }));
  if (answer.more) members.emplace_back("more", std::to_string(*answer.more));
  return json_block(members) + "\n";
}

std::string order_json(const Answer& answer, const FormatContext& context) {
  JsonMembers members = heading_members(answer, context);
  for (auto& member : order_members(answer.orders.at(0), context))
    members.push_back(std::move(member));
  members.emplace_back("repeated", answer.repeated ? "true" : "false");
  return json_block(members) + "\n";
}

std::string status_json(const Answer& answer, const FormatContext& context) {
  const ShopStatus& status = answer.status.value();
  JsonMembers members = heading_members(answer, context);
  members.insert(
      members.end(),
      {{"open", std::to_string(status.orders.open)},
       {"completed", std::to_string(status.orders.completed)},
       {"cancelled", std::to_string(status.orders.cancelled)},
       {"scrapped", std::to_string(status.orders.scrapped)},
       {"pooled_jobs", std::to_string(status.pooled_jobs)},
       {"agents", json_array(status.agents,
                             [&](const AgentEntry& agent) { return agent_json(agent, context); })},
       {"doubts", json_array(status.doubts,
                             [&](const Doubt& doubt) { return doubt_json(doubt, context); })}});
  return json_block(members) + "\n";
}

}  // namespace takt
