#include <fmt/core.h>

#include <cmath>

#include "formats/json.h"
#include "node/api/answers.h"

namespace takt {
namespace {

Json json_time(std::optional<Time> time, const FormatContext& context) {
  return time == kNever ? nullptr : Json::time(time, context.unit);
}

Json::Members heading_members(const Answer& answer, const FormatContext& context) {
  return {{"time_unit", name_of(context.unit)}, {"now", json_time(answer.now, context)}};
}

Json promise_json(const std::optional<Promise>& promise, const FormatContext& context) {
  if (!promise) return nullptr;
  return Json::object({{"date", json_time(promise->date, context)},
                       {"earliest", json_time(promise->earliest, context)},
                       {"latest", json_time(promise->latest, context)},
                       {"estimate", promise->is_estimate}});
}

Json::Members order_members(const OrderEntry& order, const FormatContext& context) {
  return {{"order", order.id},
          {"product", order.product ? Json(context.names->products[order.product]) : nullptr},
          {"quantity", order.quantity},
          {"status", name_of(order.status)},
          {"arrival", json_time(order.arrival, context)},
          {"due", json_time(order.due, context)},
          {"forecast", json_time(order.forecast, context)},
          {"end", json_time(order.end, context)},
          {"promise", promise_json(order.promise, context)}};
}

Json agent_json(const AgentEntry& agent, const FormatContext& context) {
  const auto job_time = [&](Duration length) {
    return agent.beat.order ? Json::duration(length, context.unit) : nullptr;
  };
  return Json::object({{"agent", agent.address.text(*context.names)},
                       {"state", state_of(agent)},
                       {"starts", agent.boot},
                       {"jobs", agent.beat.jobs},
                       {"unsent", agent.beat.unsent},
                       {"refused", agent.beat.refused},
                       {"fences", agent.epoch},
                       {"reissued", agent.reissued},
                       {"order", Json::string_or_null(agent.order_id)},
                       {"slowness", std::round(agent.beat.slowness * 1000.0) / 1000},
                       {"elapsed", job_time(agent.beat.elapsed)},
                       {"expected", job_time(agent.beat.expected)},
                       {"driver_up", is_driver_up(agent)},
                       {"on_shift", !agent.beat.off_shift},
                       {"overrun", is_overrunning(agent)},
                       {"problem", Json::string_or_null(problem_of(agent))}});
}

Json doubt_json(const Doubt& doubt, const FormatContext& context) {
  return Json::object({{"id", id_of(doubt)},
                       {"order", doubt.order_id},
                       {"operation", doubt.operation},
                       {"machine", context.names->machines[doubt.machine]},
                       {"attempt", doubt.attempt}});
}

}  // namespace

std::string id_of(const Doubt& doubt) {
  return fmt::format("{}-{}-{}", doubt.leg.job.order, doubt.leg.job.part, doubt.leg.number);
}

std::string orders_json(const Answer& answer, const FormatContext& context) {
  Json::Members members = heading_members(answer, context);
  members.emplace_back("orders", Json::array(answer.orders, [&](const OrderEntry& order) {
                         return Json::object(order_members(order, context));
                       }));
  if (answer.more) members.emplace_back("more", *answer.more);
  return Json::block(members).document();
}

std::string order_json(const Answer& answer, const FormatContext& context) {
  Json::Members members = heading_members(answer, context);
  for (auto& member : order_members(answer.orders.at(0), context))
    members.push_back(std::move(member));
  members.emplace_back("repeated", answer.repeated);
  return Json::block(members).document();
}

std::string status_json(const Answer& answer, const FormatContext& context) {
  const ShopStatus& status = answer.status.value();
  Json::Members members = heading_members(answer, context);
  members.insert(
      members.end(),
      {{"open", status.orders.open},
       {"completed", status.orders.completed},
       {"cancelled", status.orders.cancelled},
       {"scrapped", status.orders.scrapped},
       {"pooled_jobs", status.pooled_jobs},
       {"agents", Json::array(status.agents,
                              [&](const AgentEntry& agent) { return agent_json(agent, context); })},
       {"doubts", Json::array(status.doubts,
                              [&](const Doubt& doubt) { return doubt_json(doubt, context); })}});
  return Json::block(members).document();
}

}  // namespace takt
