#include "shop/formats/schedule_csv.h"

#include <fmt/core.h>

#include <array>
#include <ostream>

#include "shop/formats/csv.h"

namespace takt {
namespace {

/// By `ScheduledOperation::Outcome`.
constexpr std::array kOutcomes{"done", "rework", "unfinished"};

}  // namespace

void write_schedule_csv(std::ostream& out, const Scenario& scenario, const Schedule& schedule) {
  const TimeUnit unit = scenario.unit;
  out << "order,operation,stage,machine,setup,start,end,attempt,setup_start,outcome,rejects\n";
  for (const ScheduledOperation& row : schedule) {
    out << fmt::format("{},{},{},{},{},{},{},{},{},{},{}\n", csv_text(row.order),
                       csv_text(row.operation), csv_text(scenario.names.stages[row.stage]),
                       csv_text(scenario.names.machines[row.machine]),
                       format_duration(row.setup, unit), format_time(row.start, unit),
                       format_time(row.end, unit), row.attempt, format_time(row.setup_start, unit),
                       kOutcomes.at(static_cast<std::size_t>(row.outcome)), row.rejects);
  }
}

}  // namespace takt
