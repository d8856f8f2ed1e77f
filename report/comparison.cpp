#include "report/comparison.h"

#include <fmt/core.h>

namespace takt {

Scenario first_come_first_served(Scenario scenario) {
  scenario.policy.release = {"immediate"};
  scenario.policy.routing = {"first-idle"};
  scenario.policy.dispatch = {"fifo"};
  return scenario;
}

std::string comparison_table(const Scenario& scenario, const Summary& run,
                             const Summary& baseline) {
  std::string table =
      fmt::format("  {:<34}{:>12}{:>27}\n", "", "This policy", "First come, first served");
  const auto row = [&](std::string_view label, std::string_view unit, double Summary::* figure) {
    table += fmt::format("  {:<34}{:>12.1f}{:>27.1f}\n", fmt::format("{} ({})", label, unit),
                         run.*figure, baseline.*figure);
  };
  const std::string unit = fmt::format("{}s", name_of(scenario.unit));
  if (run.with_due_date > 0) {
    row("Mean miss of due date", unit, &Summary::mean_et);
    row("  early", unit, &Summary::mean_earliness);
    row("  late", unit, &Summary::mean_tardiness);
    row("Orders late", "%", &Summary::percent_tardy);
  }
  row("Mean flow time", unit, &Summary::mean_flow_time);
  row("Mean floor time", unit, &Summary::mean_floor_time);
  return table;
}

}  // namespace takt
