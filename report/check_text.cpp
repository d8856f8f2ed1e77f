#include "report/check_text.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/json.h"
#include "formats/scenario/closures.h"
#include "formats/values.h"
#include "report/measures.h"
#include "shop/order_stream.h"

namespace takt {
namespace {

std::string line(std::string_view label, const std::string& value) {
  return fmt::format("  {:<16}{}\n", label, value);
}

/// The parts of the model that the shop uses beyond plain routes.
std::vector<std::string> features(const Scenario& scenario) {
  const Plant& plant = scenario.plant;
  std::vector<std::string> used;
  const auto add_if = [&](const char* name, bool present) {
    if (present) used.emplace_back(name);
  };
  const auto any = [&](auto has) { return std::ranges::any_of(plant.machines, has); };
  add_if("setups", !plant.setups.empty());
  add_if("transport", !plant.transport.rules.empty());
  add_if("shifts", any([](const Machine& m) { return !m.shifts.week().always_open(); }));
  add_if("holidays", !plant.holidays.empty());
  add_if("maintenance", any([](const Machine& m) { return !m.maintenance.empty(); }));
  add_if("breakdowns", any([](const Machine& m) { return m.failures || !m.breakdowns.empty(); }));
  add_if("variation", any([](const Machine& m) { return !m.variation.is_fixed(); }));
  add_if("rework", any([](const Machine& m) { return m.rework.chance > 0; }));
  add_if("fatigue", any([](const Machine& m) { return m.worker.has_value(); }));
  add_if("slowness", any([](const Machine& m) { return m.slowness != 1; }));
  add_if("work in progress", std::ranges::any_of(scenario.orders, [](const Order& order) {
           return !order.done.empty() || !order.running.empty();
         }));
  add_if("cancellations", !scenario.cancellations.empty() ||
                              (scenario.arrivals && scenario.arrivals->cancel_chance > 0));
  return used;
}

std::string orders_text(const Scenario& scenario) {
  const auto count = OrderStream(scenario).size();
  if (!scenario.arrivals) return std::to_string(count.value_or(0));
  const Time end = std::min(scenario.arrivals->until, scenario.until);
  const std::string how_many = count ? fmt::format("{}, ", *count) : "";
  if (end == kNever) return count ? how_many + "drawn" : "drawn without end";
  return fmt::format("{}{}drawn until {}", count ? "at most " : "", how_many,
                     format_time(end, scenario.unit));
}

/// Writes one value per line, under one label. A long list is cut short.
std::string list_lines(std::string_view label, const std::vector<std::string>& values) {
  constexpr std::size_t kMaxShown = 20;
  std::string text;
  for (std::size_t i = 0; i < std::min(values.size(), kMaxShown); ++i)
    text += line(i == 0 ? label : "", values[i]);
  if (values.size() > kMaxShown)
    text += line("", fmt::format("and {} more", values.size() - kMaxShown));
  return text;
}

/// Lists holidays and maintenance as they were understood, so that a misread date is visible.
std::string closures_text(const Scenario& scenario) {
  std::vector<std::string> holidays;
  for (const Interval& holiday : scenario.plant.holidays) {
    const auto [first, last] = dates_of_holiday(holiday, scenario);
    holidays.push_back(first == last ? first : fmt::format("{} to {}", first, last));
  }
  const auto instant = [&](Time time) {
    return scenario.start ? format_instant(time, scenario) : format_time(time, scenario.unit);
  };
  std::vector<std::string> maintenance;
  for (std::size_t i = 0; i < scenario.plant.machines.size(); ++i) {
    for (const auto& [from, to] : scenario.plant.machines[i].maintenance) {
      maintenance.push_back(fmt::format("{}, from {} to {}", scenario.names.machines[MachineId(i)],
                                        instant(from), instant(to)));
    }
  }
  return list_lines("Holidays", holidays) + list_lines("Maintenance", maintenance);
}

Summary figures(const Scenario& scenario, const Schedule& schedule, const Audit& audit) {
  Measures measures(scenario);
  std::int64_t arrival_position = 0;
  for (const OrderRecord& order : audit.orders) measures.add(order, ++arrival_position);
  Summary summary = measures.summary();
  for (const ScheduledOperation& row : schedule) {
    if (row.outcome == ScheduledOperation::Outcome::unfinished) continue;
    ++summary.operations;
    summary.makespan = std::max(summary.makespan, row.end);
  }
  return summary;
}

std::string violations_text(const std::vector<Violation>& violations, const std::string& path) {
  const std::size_t shown = std::min(violations.size(), kMaxViolationsShown);
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) {
    text += fmt::format("{}: {}\n", SourceLocation{path, violations[i].line}.text(),
                        violations[i].text);
  }
  return text + fmt::format("The schedule is not valid: {} violation{}{}.\n", violations.size(),
                            violations.size() == 1 ? "" : "s",
                            shown < violations.size() ? "; --json lists them all" : "");
}

}  // namespace

std::string shop_text(const Scenario& scenario, const Policy& policy) {
  std::string used;
  for (const std::string& feature : features(scenario))
    used += (used.empty() ? "" : ", ") + feature;
  return fmt::format("{} is valid.\n", scenario.name) +
         line("Stages", std::to_string(scenario.plant.stages.size())) +
         line("Machines", std::to_string(scenario.plant.machines.size())) +
         line("Products",
              scenario.products.empty() ? "one-off" : std::to_string(scenario.products.size())) +
         line("Orders", orders_text(scenario)) + (used.empty() ? "" : line("With", used)) +
         closures_text(scenario) + line("Time unit", std::string(name_of(scenario.unit))) +
         line("Release", policy.release.text()) + line("Routing", policy.routing.text()) +
         line("Dispatch", policy.dispatch.text());
}

std::string shop_json(const Scenario& scenario, const Policy& policy) {
  return Json::block({{"valid", true},
                      {"name", scenario.name},
                      {"time_unit", name_of(scenario.unit)},
                      {"stages", scenario.plant.stages.size()},
                      {"machines", scenario.plant.machines.size()},
                      {"products", scenario.products.size()},
                      {"orders", OrderStream(scenario).size()},
                      {"features", Json::array(features(scenario))},
                      {"release", policy.release.name},
                      {"routing", policy.routing.name},
                      {"dispatch", policy.dispatch.name}})
      .document();
}

std::string audit_text(const Scenario& scenario, const Schedule& schedule, const Audit& audit,
                       const std::string& path) {
  if (!audit.violations.empty()) return violations_text(audit.violations, path);
  const Summary summary = figures(scenario, schedule, audit);
  const auto mean = [](double time) { return fmt::format("{:.2f}", time); };
  std::string text =
      fmt::format("The schedule is valid for {}. Times are in {}s.\n", scenario.name,
                  name_of(scenario.unit)) +
      line("Orders", fmt::format("{} of {} completed", summary.completed, summary.orders)) +
      line("Operations", std::to_string(summary.operations)) +
      line("Makespan", format_time(summary.makespan, scenario.unit));
  if (summary.measured > 0) text += line("Mean flow time", mean(summary.mean_flow_time));
  if (summary.with_due_date == 0) return text;
  return text + line("Mean earliness", mean(summary.mean_earliness)) +
         line("Mean tardiness", mean(summary.mean_tardiness)) +
         line("Late", fmt::format("{:.1f}%", summary.percent_tardy));
}

std::string audit_json(const Scenario& scenario, const Schedule& schedule, const Audit& audit) {
  const Summary summary = figures(scenario, schedule, audit);
  const auto violation_json = [](const Violation& violation) {
    return Json::object(
        {{"line", violation.line > 0 ? Json(violation.line) : nullptr}, {"text", violation.text}});
  };
  return Json::block({{"valid", audit.violations.empty()},
                      {"name", scenario.name},
                      {"time_unit", name_of(scenario.unit)},
                      {"orders", summary.orders},
                      {"completed", summary.completed},
                      {"cancelled", summary.cancelled},
                      {"unfinished", summary.unfinished},
                      {"operations", summary.operations},
                      {"makespan", Json::time(summary.makespan, scenario.unit)},
                      {"mean_flow_time", summary.mean_flow_time},
                      {"mean_earliness", summary.mean_earliness},
                      {"mean_tardiness", summary.mean_tardiness},
                      {"mean_et", summary.mean_et},
                      {"percent_tardy", summary.percent_tardy},
                      {"violations", Json::array(audit.violations, violation_json)}})
      .document();
}

}  // namespace takt
