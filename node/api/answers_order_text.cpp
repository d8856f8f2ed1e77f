#include <fmt/core.h>

#include <algorithm>

#include "node/api/answers.h"
#include "node/api/time_text.h"
#include "report/text_table.h"
#include "shop/text.h"

namespace takt {
namespace {

std::string promise_text(const std::optional<Promise>& promise, std::string_view verb,
                         const FormatContext& context) {
  if (!promise) return "";
  return fmt::format("It {} promised for {}, with an 80% chance of ending from {} to {}.\n{}", verb,
                     time_text_with_unit(promise->date, context),
                     time_text(promise->earliest, context), time_text(promise->latest, context),
                     promise->is_estimate
                         ? "This is a rough estimate, as no projection was ready in time.\n"
                         : "");
}

std::string product_text(const OrderEntry& order, const FormatContext& context) {
  return order.product ? context.names->products[order.product] : "one-off";
}

std::string forecast_text(const OrderEntry& order, const FormatContext& context) {
  return fmt::format(
      "Its completion is forecast for {}{}.{}\n", time_text_with_unit(order.forecast, context),
      order.due == kNever ? "" : ", and due at " + time_text_with_unit(order.due, context),
      order.is_at_risk() ? " That is " + length_text(order.forecast - order.due) + " late." : "");
}

/// Says how an order stands. `verb` is what is said of one that is in the pool or on the floor.
std::string standing_text(const OrderEntry& order, std::string_view verb,
                          const FormatContext& context) {
  const std::string subject = "Order " + quote(order.id);
  if (order.end) {
    return fmt::format("{} was {} at {}.\n", subject, name_of(order.status),
                       time_text_with_unit(*order.end, context));
  }
  if (order.status == OrderStatus::cancelling)
    return subject + " is being withdrawn. Running operations will finish.\n";
  if (order.status == OrderStatus::paused)
    return subject + " is paused. Running operations will finish, and no other will start.\n";
  return fmt::format("{} {}. {}{}", subject, verb, forecast_text(order, context),
                     promise_text(order.promise, "is", context));
}

std::string jobs_table(const std::vector<JobEntry>& jobs, const Names& names) {
  if (jobs.empty()) return "";
  std::vector<std::vector<std::string>> rows{
      {"Part", "Place", "Operation", "Stage", "Machine", "Quantity"}};
  for (const JobEntry& job : jobs) {
    rows.push_back({job.part.empty() ? "(product)" : job.part, in_words(name_of(job.place)),
                    job.operation.empty() ? "-" : job.operation,
                    job.stage ? names.stages[job.stage] : "-",
                    job.machine ? names.machines[job.machine] : "-", job.quantity.text()});
  }
  return "\nJobs:\n\n" + text_table("<<<<<>", rows);
}

std::string operations_table(const std::vector<OperationEntry>& operations,
                             const FormatContext& context) {
  if (operations.empty()) return "";
  std::vector<std::vector<std::string>> rows{{"Operation", "Machine", "State", "Start", "End"}};
  for (const OperationEntry& entry : operations) {
    rows.push_back({entry.operation, entry.machine ? context.names->machines[entry.machine] : "-",
                    std::string(name_of(entry.kind)), time_text(entry.time.from, context),
                    time_text(entry.time.to, context)});
  }
  return "\nOperations:\n\n" + text_table("<<<>>", rows);
}

}  // namespace

std::string orders_text(const Answer& answer, const FormatContext& context) {
  if (answer.orders.empty()) return "There are no such orders.\n";
  std::vector<std::vector<std::string>> rows{{"Order", "Product", "Quantity", "Status", "Arrival",
                                              "Due", "Forecast", "End", "Promised", "At risk by"}};
  for (const OrderEntry& order : answer.orders) {
    rows.push_back({order.id, product_text(order, context), order.quantity.text(),
                    std::string(name_of(order.status)), time_text(order.arrival, context),
                    time_text(order.due, context), time_text(order.forecast, context),
                    time_text(order.end, context),
                    order.promise ? time_text(order.promise->date, context) : "-",
                    order.is_at_risk() ? length_text(order.forecast - order.due) : "-"});
  }
  std::string alignments = "<<><>>>>>>";
  if (std::ranges::none_of(answer.orders, &OrderEntry::is_at_risk)) {
    alignments.pop_back();
    for (std::vector<std::string>& row : rows) row.pop_back();
  }
  return fmt::format("It is {}.\n\n{}", time_text_with_unit(answer.now, context),
                     text_table(alignments, rows));
}

std::string order_text(const Answer& answer, const FormatContext& context) {
  return standing_text(answer.orders.at(0), "is stored", context);
}

std::string added_order_text(const Answer& answer, const FormatContext& context) {
  return (answer.repeated ? "Nothing was added, as the id is taken. " : "") +
         order_text(answer, context);
}

std::string amended_order_text(const Answer& answer, const FormatContext& context) {
  const OrderEntry& order = answer.orders.at(0);
  const std::string_view verb = answer.repeated ? "already has these terms" : "is amended";
  if (order.status != OrderStatus::paused) return standing_text(order, verb, context);
  return fmt::format("Order {} {}. It stays paused.\n", quote(order.id), verb);
}

std::string resumed_order_text(const Answer& answer, const FormatContext& context) {
  return standing_text(answer.orders.at(0), answer.repeated ? "is not paused" : "is resumed",
                       context);
}

std::string quote_text(const Answer& answer, const FormatContext& context) {
  const OrderEntry& order = answer.orders.at(0);
  const std::string text =
      fmt::format("This is a quote for {} x {}, and nothing is stored. {}{}", order.quantity.text(),
                  product_text(order, context), forecast_text(order, context),
                  promise_text(order.promise, "would be", context));
  if (answer.makes_late.empty()) return text + "It would make no other order late.\n";
  std::vector<std::vector<std::string>> rows{{"Order", "Due", "Forecast", "With it", "Late by"}};
  for (const DelayedOrder& delayed : answer.makes_late) {
    rows.push_back({delayed.id, time_text(delayed.due, context), time_text(delayed.before, context),
                    time_text(delayed.after, context), length_text(delayed.after - delayed.due)});
  }
  return text + "\nIt would make these orders late:\n\n" + text_table("<>>>>", rows);
}

std::string order_details_text(const Answer& answer, const FormatContext& context) {
  const OrderEntry& order = answer.orders.at(0);
  return fmt::format(
      "It is {}.\n{}It is for {} x {}{}.\n{}{}{}{}", time_text_with_unit(answer.now, context),
      standing_text(order,
                    order.status == OrderStatus::pool ? "waits in the pool" : "is on the floor",
                    context),
      order.quantity.text(), product_text(order, context),
      order.yield ? fmt::format(", of which {} are left after scrap", order.yield->text()) : "",
      jobs_table(answer.jobs, *context.names), operations_table(answer.operations, context),
      answer.events.empty() ? "" : "\nHistory:\n\n", events_text(answer.events, context));
}

}  // namespace takt
