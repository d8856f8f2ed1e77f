#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "shop/checker/checker.h"
#include "sim/generators/generators.h"
#include "sim/simulation.h"
#include "support/minutes.h"

namespace takt {

using Lines = std::vector<std::string>;

/// `settings` are as `--set` takes them.
inline Scenario scenario_of(const std::string& text, const Lines& settings = {}) {
  std::vector<Override> overrides;
  for (const std::string& setting : settings) {
    const std::size_t equals = setting.find('=');
    overrides.push_back({setting.substr(0, equals), setting.substr(equals + 1), setting});
  }
  return open_scenario_text(text, "test.yaml", overrides);
}

/// A simulated run whose schedule has passed the checker.
struct CheckedRun : RunResult {
  explicit CheckedRun(const std::string& text, const Lines& settings = {})
      : scenario(scenario_of(text, settings)) {
    RunResult::operator=(simulate(scenario, {.record = true}));
    EXPECT_EQ(check_schedule(scenario, record.schedule), std::vector<Violation>());
  }

  /// As "A cut mill-1 4-9", with " setup 2", " rework" or " unfinished" after it where they apply.
  Lines rows() const {
    using Outcome = ScheduledOperation::Outcome;
    Lines lines;
    for (const ScheduledOperation& row : record.schedule) {
      std::string line = row.order + " " + row.operation + " " +
                         scenario.names.machines[row.machine] + " " + text(row.start) + "-" +
                         text(row.end);
      if (row.setup > Duration()) line += " setup " + text(Time(row.setup));
      if (row.outcome == Outcome::rework) line += " rework";
      if (row.outcome == Outcome::unfinished) line += " unfinished";
      lines.push_back(line);
    }
    return lines;
  }

  /// As "A 0, B 4": when each order left the pool, or "-".
  std::string releases() const {
    std::string line;
    for (const OrderRecord& order : record.orders) {
      line += (line.empty() ? "" : ", ") + order.id + " ";
      line += order.release ? text(*order.release) : "-";
    }
    return line;
  }

  std::string text(Time time) const { return format_time(time, scenario.unit); }

  Scenario scenario;
};

}  // namespace takt
