#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/dates.h"
#include "formats/values.h"
#include "formats/zone.h"
#include "node/api/answers.h"
#include "report/text_table.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Writes a date to the second if the shop has a calendar, and otherwise a number with one decimal.
std::string time_text(std::optional<Time> time, const FormatContext& context) {
  if (time.value_or(kNever) == kNever) return "-";
  if (context.start)
    return format_date(
        kSecond *
        (wall_clock_after(*context.start, *time, context.time_zone).micros() / kSecond.micros()));
  return fmt::format("{:.1f}", time->since_zero() / length_of(context.unit));
}

/// Like `time_text`, but a number gets its unit, such as "minute 470.0".
std::string time_text_with_unit(Time time, const FormatContext& context) {
  return context.start ? time_text(time, context)
                       : fmt::format("{} {}", name_of(context.unit), time_text(time, context));
}

std::string promise_text(const std::optional<Promise>& promise, const FormatContext& context) {
  if (!promise) return "";
  return fmt::format("It is promised for {}, with an 80% chance of ending from {} to {}.\n{}",
                     time_text_with_unit(promise->date, context),
                     time_text(promise->earliest, context), time_text(promise->latest, context),
                     promise->is_estimate
                         ? "This is a rough estimate, as no projection was ready in time.\n"
                         : "");
}

std::string doubts_text(const std::vector<Doubt>& doubts, const FormatContext& context) {
  if (doubts.empty()) return "";
  std::vector<std::vector<std::string>> rows{{"Order", "Operation", "Machine", "Attempt"}};
  for (const Doubt& doubt : doubts) {
    rows.push_back({doubt.order_id, doubt.operation, context.names->machines[doubt.machine],
                    std::to_string(doubt.attempt)});
  }
  return "\nThese failed, or may have started. Look at each, then: takt order decide ORDER "
         "unstarted|retry|done|scrap\n\n" +
         text_table("<<<>", rows);
}

std::string machine_alerts_text(const std::vector<AgentEntry>& agents,
                                const FormatContext& context) {
  const auto length = [&](Duration time) { return time / length_of(context.unit); };
  std::string text;
  for (const AgentEntry& agent : agents) {
    const std::string name = agent.address.text(*context.names);
    const bool is_switched_off =
        agent.beat.off_shift && is_driver_up(agent) && !agent.beat.condition;
    if (const std::string_view problem = problem_of(agent); !problem.empty() && !is_switched_off)
      text += fmt::format("{}: {}\n", name, problem);
    if (!is_overrunning(agent)) continue;
    text += fmt::format("{}: order {} has taken {:.1f} {}s, where {:.1f} were expected\n", name,
                        quote(agent.order_id), length(agent.beat.elapsed), name_of(context.unit),
                        length(agent.beat.expected));
  }
  return text.empty() ? text : "\nThese machines need a person:\n\n" + text;
}

}  // namespace

std::string_view name_of(OrderStatus status) {
  return std::array{"pool", "floor", "paused", "cancelling", "completed", "cancelled", "scrapped"}
      .at(static_cast<std::size_t>(status));
}

Verdict read_verdict(const DocumentNode& node) {
  return static_cast<Verdict>(read_word(node, {"unstarted", "retry", "done", "scrap"}));
}

std::string_view state_of(const AgentEntry& agent) {
  if (agent.fencing) return "fencing";
  if (!agent.heard) return agent.fenced ? "fenced" : "silent";
  if (agent.address.role() != Address::Role::machine) return "heard";
  if (!agent.beat.condition) return "no_controller";
  if (agent.beat.condition == Condition::up) return agent.beat.busy ? "busy" : "idle";
  return agent.beat.condition == Condition::broken ? "broken" : "off_shift";
}

bool is_overrunning(const AgentEntry& agent) {
  return agent.heard && agent.beat.overrun;
}

bool is_driver_up(const AgentEntry& agent) {
  return agent.heard && (agent.beat.condition || !agent.beat.problem.empty());
}

std::string_view problem_of(const AgentEntry& agent) {
  if (!agent.heard) return "";
  if (!agent.beat.problem.empty()) return agent.beat.problem;
  return state_of(agent) == "no_controller" ? "its driver does not answer" : "";
}

std::string orders_text(const Answer& answer, const FormatContext& context) {
  if (answer.orders.empty()) return "There are no such orders.\n";
  std::vector<std::vector<std::string>> rows{
      {"Order", "Product", "Quantity", "Status", "Arrival", "Due", "Forecast", "End", "Promised"}};
  for (const OrderEntry& order : answer.orders) {
    rows.push_back({order.id, order.product ? context.names->products[order.product] : "one-off",
                    std::to_string(order.quantity), std::string(name_of(order.status)),
                    time_text(order.arrival, context), time_text(order.due, context),
                    time_text(order.forecast, context), time_text(order.end, context),
                    order.promise ? time_text(order.promise->date, context) : "-"});
  }
  return fmt::format("It is {}.\n\n{}", time_text_with_unit(answer.now, context),
                     text_table("<<><>>>>>", rows));
}

std::string order_text(const Answer& answer, const FormatContext& context) {
  const OrderEntry& order = answer.orders.at(0);
  const std::string subject = "Order " + quote(order.id);
  const std::string preface = answer.repeated ? "Nothing was added, as the id is taken. " : "";
  if (order.end) {
    return fmt::format("{}{} was {} at {}.\n", preface, subject, name_of(order.status),
                       time_text_with_unit(*order.end, context));
  }
  if (order.status == OrderStatus::cancelling) {
    return preface + subject + " is being withdrawn. Running operations will finish.\n";
  }
  return fmt::format(
      "{}{} is stored. Its completion is forecast for {}{}.\n{}", preface, subject,
      time_text_with_unit(order.forecast, context),
      order.due == kNever ? "" : ", and due at " + time_text_with_unit(order.due, context),
      promise_text(order.promise, context));
}

std::string status_text(const Answer& answer, const FormatContext& context) {
  const ShopStatus& status = answer.status.value();
  std::vector<std::vector<std::string>> rows{
      {"Agent", "State", "Jobs", "Unsent", "Starts", "Refused"}};
  for (const AgentEntry& agent : status.agents) {
    std::string state(state_of(agent));
    std::ranges::replace(state, '_', ' ');
    rows.push_back({agent.address.text(*context.names), state, std::to_string(agent.beat.jobs),
                    std::to_string(agent.beat.unsent), std::to_string(agent.boot),
                    std::to_string(agent.beat.refused)});
  }
  return fmt::format(
      "It is {}. Orders: {} open, {} completed, {} cancelled, {} scrapped. Jobs in the pool: "
      "{}.\n\n{}{}{}",
      time_text_with_unit(answer.now, context), status.orders.open, status.orders.completed,
      status.orders.cancelled, status.orders.scrapped, status.pooled_jobs,
      text_table("<<>>>>", rows), machine_alerts_text(status.agents, context),
      doubts_text(status.doubts, context));
}

std::string fence_text(const std::string& machine, const Answer& answer,
                       const FormatContext& context) {
  const ShopStatus& status = answer.status.value();
  std::uint32_t reissued = 0;
  for (const AgentEntry& agent : status.agents) {
    if (agent.address == Address::of(context.names->machines.find(machine)))
      reissued = agent.reissued;
  }
  return fmt::format("Machine {} is fenced. Jobs routed again: {}.\n{}", quote(machine), reissued,
                     doubts_text(status.doubts, context));
}

}  // namespace takt
