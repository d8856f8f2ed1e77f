#include "study/import/fit_report.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/sheets/csv.h"
#include "report/readable.h"
#include "report/text_table.h"
#include "shop/text.h"

namespace takt {
namespace {

/// The mean flow time of a model that can be trusted is within this share of the real one.
constexpr double kMaxMeanError = 0.15;

/// The hours of waiting that the replay puts on this machine too much or too little.
double misplaced_wait(const ReplayFit::Machine& machine) {
  return std::abs(machine.wait.replayed * machine.operations.replayed -
                  machine.wait.real * machine.operations.real);
}

std::string order_note(const ReplayFit& fit) {
  const auto error = [](const ReplayFit::Order& order) {
    return order.is_open ? -1 : std::abs(order.flow_time.replayed - order.flow_time.real);
  };
  const ReplayFit::Order& worst = *std::ranges::max_element(fit.orders, {}, error);
  std::string text = fmt::format(
      "fit by order, {}: the mean flow time is off by {:+.1f}%, and half of the orders by at most "
      "{:.1f} h",
      fit.policy, 100 * fit.mean_error(), fit.median_error);
  if (fit.correlation) text += fmt::format("; the correlation is {:.2f}", *fit.correlation);
  if (error(worst) < 0.05) return text;
  return text + fmt::format(". The worst is {}: {:.1f} h, replayed as {:.1f} h", quote(worst.id),
                            worst.flow_time.real, worst.flow_time.replayed);
}

std::string machine_note(const ReplayFit& fit) {
  constexpr std::size_t kMaxRows = 10;
  std::vector<ReplayFit::Machine> machines = fit.machines;
  std::ranges::stable_sort(machines, std::greater(), misplaced_wait);
  machines.resize(std::min(machines.size(), kMaxRows));
  std::vector<std::vector<std::string>> rows{
      {"machine", "operations", "replay", "utilisation", "replay", "mean wait", "replay"}};
  for (const auto& [name, shifts, operations, utilisation, wait] : machines) {
    rows.push_back({name, fmt::format("{}", operations.real),
                    fmt::format("{}", operations.replayed),
                    fmt::format("{:.0f}%", 100 * utilisation.real),
                    fmt::format("{:.0f}%", 100 * utilisation.replayed),
                    fmt::format("{:.1f} h", wait.real), fmt::format("{:.1f} h", wait.replayed)});
  }
  for (std::vector<std::string>& row : rows) row.front().insert(0, "  ");
  std::string table = text_table("<>>>>>>", rows);
  table.pop_back();
  return fmt::format("fit by machine, the worst first{}:\n{}",
                     machines.size() < fit.machines.size() ? "; --out DIR lists them all" : "",
                     table);
}

/// Rounded to a thousandth, which is far below what a replay can tell.
double to_thousandths(double value) {
  return std::round(value * 1000) / 1000;
}

double hours_as_minutes(double hours) {
  return to_thousandths(hours * 60);
}

}  // namespace

std::string flow_time_note(const std::vector<ReplayFit>& replays) {
  const ReplayFit& first = replays.front();
  const std::int64_t open = std::ssize(first.orders) - first.finished_orders;
  if (first.finished_orders == 0) return "no order in the log is finished, so it has no flow times";
  std::string text = fmt::format("real flow time: mean {:.1f} h, median {:.1f} h",
                                 first.mean_flow_time.real, first.median_flow_time.real);
  if (open > 0)
    text += fmt::format(", of {}; {} not counted",
                        count_with_noun(first.finished_orders, "finished order"),
                        count_with_noun(open, "open order") + (open == 1 ? " is" : " are"));
  for (const ReplayFit& fit : replays) {
    text += fmt::format(". In {} replay, {}: mean {:.1f} h, median {:.1f} h",
                        &fit == &first ? "a" : "another", fit.policy, fit.mean_flow_time.replayed,
                        fit.median_flow_time.replayed);
  }
  return text;
}

std::vector<std::string> fit_notes(const ReplayFit& fit) {
  if (fit.finished_orders == 0) return {machine_note(fit)};
  return {order_note(fit), machine_note(fit)};
}

std::vector<std::string> fit_doubts(const ReplayFit& fit) {
  constexpr std::int64_t kMinOrders = 30;
  constexpr double kMinCorrelation = 0.5;
  /// The share of all flow time that one machine's waits may be off by.
  constexpr double kMaxMisplacedShare = 0.15;
  std::vector<std::string> doubts;
  if (std::abs(fit.mean_error()) > kMaxMeanError)
    doubts.push_back(fmt::format(
        "the replay's mean flow time is {:.0f}% too {}. {}", 100 * std::abs(fit.mean_error()),
        fit.mean_error() > 0 ? "long" : "short",
        fit.mean_error() > 0 ? "The plant does more at once, or works longer hours, than the model"
                             : "The plant waits for something that the log does not show, such as "
                               "people, material or time off shift"));
  if (fit.finished_orders < kMinOrders) {
    doubts.push_back(fmt::format("the log has only {}, and judging a model takes at least {}",
                                 count_with_noun(fit.finished_orders, "finished order"),
                                 kMinOrders));
    return doubts;
  }
  // Where flow times hardly differ, their correlation is only noise.
  if (fit.correlation.value_or(1) < kMinCorrelation &&
      fit.median_error > kMaxMeanError * fit.median_flow_time.real)
    doubts.push_back(fmt::format(
        "the orders that were slow in the plant are not those that are slow in the replay: the "
        "correlation is {:.2f}",
        *fit.correlation));
  const double all_flow_time = fit.mean_flow_time.real * static_cast<double>(fit.orders.size());
  std::vector<std::string> names;
  for (const ReplayFit::Machine& machine : fit.machines) {
    if (misplaced_wait(machine) > kMaxMisplacedShare * all_flow_time) names.push_back(machine.name);
  }
  if (!names.empty())
    doubts.push_back(fmt::format("the waits at {} are far from the real ones", some_names(names)));
  return doubts;
}

std::string order_fit_csv(const ReplayFit& fit) {
  std::string text = "order,product,status,real_flow_time,replayed_flow_time\n";
  for (const auto& [id, product, is_open, flow_time] : fit.orders) {
    text += fmt::format("{},{},{},{},{}\n", csv_text(id), csv_text(product),
                        is_open ? "open" : "completed", hours_as_minutes(flow_time.real),
                        hours_as_minutes(flow_time.replayed));
  }
  return text;
}

std::string machine_fit_csv(const ReplayFit& fit) {
  std::string text =
      "machine,shifts,real_operations,replayed_operations,real_utilisation,replayed_utilisation,"
      "real_wait,replayed_wait\n";
  for (const auto& [name, shifts, operations, utilisation, wait] : fit.machines) {
    text += fmt::format("{},{},{},{},{},{},{},{}\n", csv_text(name),
                        csv_text(fmt::format("{}", fmt::join(shifts, "; "))), operations.real,
                        operations.replayed, to_thousandths(utilisation.real),
                        to_thousandths(utilisation.replayed), hours_as_minutes(wait.real),
                        hours_as_minutes(wait.replayed));
  }
  return text;
}

Json fit_json(const ReplayFit& fit) {
  const auto pair = [](RealAndReplayed value, double (*convert)(double)) {
    return Json::object({{"real", convert(value.real)}, {"replayed", convert(value.replayed)}});
  };
  const auto of_finished = [&](Json value) {
    return fit.finished_orders > 0 ? std::move(value) : Json();
  };
  const auto order_json = [&](const ReplayFit::Order& order) {
    return Json::object({{"order", order.id},
                         {"product", Json::string_or_null(order.product)},
                         {"status", order.is_open ? "open" : "completed"},
                         {"flow_time", pair(order.flow_time, hours_as_minutes)}});
  };
  const auto machine_json = [&](const ReplayFit::Machine& machine) {
    return Json::object({{"machine", machine.name},
                         {"shifts", Json::array(machine.shifts)},
                         {"operations", pair(machine.operations, to_thousandths)},
                         {"utilisation", pair(machine.utilisation, to_thousandths)},
                         {"wait", pair(machine.wait, hours_as_minutes)}});
  };
  return Json::block(
      {{"policy", fit.policy},
       {"mean_flow_time", of_finished(pair(fit.mean_flow_time, hours_as_minutes))},
       {"median_flow_time", of_finished(pair(fit.median_flow_time, hours_as_minutes))},
       {"correlation", fit.correlation},
       {"machines", Json::array(fit.machines, machine_json)},
       {"orders", Json::array(fit.orders, order_json)}});
}

}  // namespace takt
