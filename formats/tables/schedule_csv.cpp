#include "formats/tables/schedule_csv.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <ostream>
#include <tuple>

#include "formats/sheets/csv.h"
#include "formats/values.h"
#include "shop/text.h"
#include "shop/uptime.h"

namespace takt {
namespace {

using Outcome = ScheduledOperation::Outcome;

/// Indexed by `ScheduledOperation::Outcome`.
constexpr std::array kOutcomes{"done", "rework", "unfinished"};

constexpr std::string_view kRandomEventsColumn = "random_events";
constexpr std::string_view kLeftOutMark = "left out";

// These stand for empty cells until all rows are known.
constexpr int kNoAttempt = 0;
constexpr Time kNoSetupStart = kNever;

ScheduledOperation read_row(const DocumentNode& cells, const Scenario& scenario, Names& names) {
  const auto needed = [&](std::string_view column) -> const DocumentNode& {
    if (const DocumentNode* cell = cells.find(column)) return *cell;
    throw cells.error(fmt::format("this row has no {}; fill it in", quote(column)));
  };
  ScheduledOperation row{.order = needed("order").value,
                         .operation = needed("operation").value,
                         .machine = names.machines.intern(needed("machine").value),
                         .setup_start = kNoSetupStart,
                         .start = read_instant(needed("start"), scenario),
                         .end = read_instant(needed("end"), scenario),
                         .attempt = kNoAttempt};
  if (const DocumentNode* cell = cells.find("stage")) row.stage = names.stages.intern(cell->value);
  if (const DocumentNode* cell = cells.find("setup")) row.setup = read_time(*cell, scenario);
  if (const DocumentNode* cell = cells.find("setup_start"))
    row.setup_start = read_instant(*cell, scenario);
  if (const DocumentNode* cell = cells.find("attempt")) {
    row.attempt = static_cast<int>(read_integer(*cell, 1));
  }
  if (const DocumentNode* cell = cells.find("outcome")) {
    row.outcome = static_cast<Outcome>(read_word(*cell, {kOutcomes.begin(), kOutcomes.end()}));
  }
  if (const DocumentNode* cell = cells.find("rejects")) row.rejects = read_number(*cell);
  return row;
}

void infer_attempts(Schedule& rows, const std::vector<bool>& has_outcome, Time until) {
  const auto work_of = [&](std::size_t i) { return std::tie(rows[i].order, rows[i].operation); };
  std::vector<std::size_t> sorted(rows.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  std::ranges::stable_sort(sorted, {}, [&](std::size_t i) {
    return std::tuple_cat(work_of(i), std::tie(rows[i].start, rows[i].end, rows[i].attempt));
  });
  int count = 0;
  for (std::size_t k = 0; k < sorted.size(); ++k) {
    ScheduledOperation& row = rows[sorted[k]];
    const bool is_last = k + 1 == sorted.size() || work_of(sorted[k + 1]) != work_of(sorted[k]);
    if (row.attempt == kNoAttempt) row.attempt = count + 1;
    count = is_last ? 0 : count + 1;
    if (has_outcome[sorted[k]]) continue;
    if (row.end == until) row.outcome = Outcome::unfinished;
    if (!is_last) row.outcome = Outcome::rework;
  }
}

void infer_setup_starts(Schedule& rows, const Scenario& scenario) {
  std::vector<Uptime> uptimes;
  uptimes.reserve(scenario.plant.machines.size());
  for (std::size_t i = 0; i < scenario.plant.machines.size(); ++i) {
    uptimes.emplace_back(scenario, MachineId(i));
  }
  for (ScheduledOperation& row : rows) {
    if (row.setup_start != kNoSetupStart) continue;
    // A setup that was interrupted by the end of the run may have started at any time.
    const bool cut_short = row.outcome == Outcome::unfinished && row.start == row.end;
    row.setup_start = cut_short || row.machine.index() >= uptimes.size()
                          ? row.start
                          : uptimes[row.machine.index()].latest_start(row.setup, row.start);
  }
}

}  // namespace

void write_schedule_csv(std::ostream& out, const Scenario& scenario, const Schedule& schedule,
                        bool omits_random_events) {
  const TimeUnit unit = scenario.unit;
  const auto ending = [&](std::string_view cell) {
    return omits_random_events ? fmt::format(",{}\n", cell) : "\n";
  };
  out << "order,operation,stage,machine,setup,start,end,attempt,setup_start,outcome,rejects"
      << ending(kRandomEventsColumn);
  const std::string row_end = ending(kLeftOutMark);
  for (const ScheduledOperation& row : schedule) {
    out << fmt::format("{},{},{},{},{},{},{},{},{},{},{}{}", csv_text(row.order),
                       csv_text(row.operation), csv_text(scenario.names.stages[row.stage]),
                       csv_text(scenario.names.machines[row.machine]),
                       format_duration(row.setup, unit), format_time(row.start, unit),
                       format_time(row.end, unit), row.attempt, format_time(row.setup_start, unit),
                       kOutcomes.at(static_cast<std::size_t>(row.outcome)), row.rejects, row_end);
  }
}

bool schedule_omits_random_events(std::string_view bytes, const std::string& path) {
  CsvReader csv(bytes, path);
  const std::optional<std::size_t> column = csv.find_column(kRandomEventsColumn);
  if (!column) return false;
  std::optional<bool> omits;
  while (csv.next()) {
    const std::string& cell = csv[*column];
    const bool is_marked = !cell.empty();
    if (is_marked && lower_case(cell) != kLeftOutMark) {
      throw InputError(
          csv.location(),
          fmt::format("'{}' cannot be {}; write '{}' in every row, or remove the column",
                      kRandomEventsColumn, quote(cell), kLeftOutMark));
    }
    if (omits && *omits != is_marked) {
      throw InputError(
          csv.location(),
          fmt::format("'{}' is {} here, but not in the rows above; write '{}' in every "
                      "row, or remove the column",
                      kRandomEventsColumn, is_marked ? quote(cell) : "empty", kLeftOutMark));
    }
    omits = is_marked;
  }
  return omits.value_or(true);
}

ScheduleFile parse_schedule_csv(std::string_view bytes, const std::string& path,
                                const Scenario& scenario) {
  CsvReader csv(bytes, path);
  for (const char* needed : {"order", "operation", "machine", "start", "end"}) csv.column(needed);

  ScheduleFile file{.names = scenario.names};
  std::vector<bool> has_outcome;
  while (csv.next()) {
    const DocumentNode cells =
        csv.row({"setup", "start", "end", "attempt", "setup_start", "rejects"});
    file.rows.push_back(read_row(cells, scenario, file.names));
    file.lines.push_back(csv.location().line);
    has_outcome.push_back(cells.find("outcome") != nullptr);
  }
  infer_attempts(file.rows, has_outcome, scenario.until);
  infer_setup_starts(file.rows, scenario);
  return file;
}

}  // namespace takt
