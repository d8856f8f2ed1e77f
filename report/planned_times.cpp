#include "report/planned_times.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "formats/sheets/csv.h"
#include "report/readable.h"
#include "report/text_table.h"

namespace takt {
namespace {

constexpr std::size_t kMaxPrintedGroups = 8;

/// The sums over some attempts.
struct TimeTotals {
  std::int64_t count = 0;
  Duration planned;
  Duration actual;

  void add(const TimedAttempt& attempt) {
    ++count;
    planned += attempt.planned;
    actual += attempt.actual;
  }

  std::optional<double> ratio() const {
    return planned > Duration() ? std::optional(actual / planned) : std::nullopt;
  }

  /// Half the planned time is as wrong as twice the planned time.
  double error() const { return std::abs(std::log(ratio().value_or(1))); }
};

/// The names that identify a group, with its totals.
using TimeGroup = std::pair<std::vector<std::string>, TimeTotals>;

template <typename NamesOf>
std::vector<TimeGroup> worst_first(const PastPeriod& period, NamesOf names_of) {
  std::map<std::vector<std::string>, TimeTotals> totals;
  for (const TimedAttempt& attempt : period.attempts) totals[names_of(attempt)].add(attempt);
  std::vector<TimeGroup> groups(totals.begin(), totals.end());
  std::ranges::stable_sort(groups, {}, [](const TimeGroup& each) { return -each.second.error(); });
  return groups;
}

std::vector<TimeGroup> by_operation(const PastPeriod& period) {
  return worst_first(period, [](const TimedAttempt& attempt) {
    return std::vector{attempt.product, attempt.operation};
  });
}

std::vector<TimeGroup> by_machine(const Scenario& scenario, const PastPeriod& period) {
  return worst_first(period, [&](const TimedAttempt& attempt) {
    return std::vector{scenario.names.machines[attempt.machine]};
  });
}

TimeTotals total_of(const PastPeriod& period) {
  TimeTotals total;
  for (const TimedAttempt& attempt : period.attempts) total.add(attempt);
  return total;
}

Json totals_json(Json::Members members, const TimeTotals& totals, TimeUnit unit) {
  members.emplace_back("count", totals.count);
  members.emplace_back("planned", Json::duration(totals.planned, unit));
  members.emplace_back("actual", Json::duration(totals.actual, unit));
  members.emplace_back("ratio", totals.ratio());
  return Json::object(members);
}

std::string groups_table(std::vector<std::string> headings, const std::vector<TimeGroup>& groups,
                         const Scenario& scenario) {
  const std::string alignments = std::string(headings.size(), '<') + ">>>>";
  headings.insert(headings.end(), {"Count", "Mean planned", "Mean actual", "Ratio"});
  std::vector<std::vector<std::string>> rows{std::move(headings)};
  for (const auto& [names, totals] : groups) {
    if (rows.size() > kMaxPrintedGroups) break;
    const double planned = totals.planned / totals.count / length_of(scenario.unit);
    const double actual = totals.actual / totals.count / length_of(scenario.unit);
    const ShownUnit unit = ShownUnit::for_time(planned, scenario);
    const std::optional<double> ratio = totals.ratio();
    std::vector<std::string>& row = rows.emplace_back(names);
    row.insert(row.end(), {with_commas(totals.count), unit.text(planned), unit.text(actual),
                           ratio ? fmt::format("{:.2f}", *ratio) : "-"});
  }
  std::string text = "\n" + text_table(alignments, rows);
  if (groups.size() > kMaxPrintedGroups)
    text += fmt::format("  and {} more, closer to plan\n", groups.size() - kMaxPrintedGroups);
  return text;
}

}  // namespace

Json planned_times_json(const Scenario& scenario, const PastPeriod& period) {
  const TimeUnit unit = scenario.unit;
  const auto operation = [&](const TimeGroup& group) {
    const auto& [names, totals] = group;
    return totals_json({{"product", names[0]}, {"operation", names[1]}}, totals, unit);
  };
  const auto machine = [&](const TimeGroup& group) {
    return totals_json({{"machine", group.first[0]}}, group.second, unit);
  };
  return Json::block({{"total", totals_json({}, total_of(period), unit)},
                      {"operations", Json::array(by_operation(period), operation)},
                      {"machines", Json::array(by_machine(scenario, period), machine)}});
}

std::string planned_times_text(const Scenario& scenario, const PastPeriod& period) {
  const std::optional<double> ratio = total_of(period).ratio();
  if (!ratio) return "";
  return fmt::format("\nThe work took {:.2f} times as long as planned. Furthest from plan:\n",
                     *ratio) +
         groups_table({"Product", "Operation"}, by_operation(period), scenario) +
         groups_table({"Machine"}, by_machine(scenario, period), scenario);
}

std::string times_csv(const Scenario& scenario, const PastPeriod& period) {
  const TimeUnit unit = scenario.unit;
  std::string text = "order,product,operation,machine,end,quantity,planned,actual\n";
  for (const TimedAttempt& row : period.attempts) {
    text += fmt::format("{},{},{},{},{},{},{},{}\n", csv_text(row.order), csv_text(row.product),
                        csv_text(row.operation), csv_text(scenario.names.machines[row.machine]),
                        format_time(row.end, unit), row.quantity > 0 ? row.quantity.text() : "",
                        format_duration(row.planned, unit), format_duration(row.actual, unit));
  }
  return text;
}

}  // namespace takt
