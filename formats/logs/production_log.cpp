#include "formats/logs/production_log.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "formats/logs/log_durations.h"
#include "formats/logs/log_events.h"
#include "formats/logs/log_quantities.h"
#include "formats/logs/log_stages.h"
#include "formats/logs/row_reader.h"
#include "formats/logs/row_selection.h"
#include "formats/logs/start_estimates.h"
#include "formats/logs/xes.h"
#include "shop/text.h"

namespace takt {
namespace {

Table open_log_table(std::string_view bytes, const std::string& path, SheetSettings settings,
                     std::vector<std::string>& notes) {
  std::optional<Sheet> events = read_xes(bytes, path);
  if (!events) return {bytes, path, TableKind::log, std::move(settings), {}, notes};
  // XES fixes how numbers are written, and that a trace is a case.
  if (settings.decimal == 0) settings.decimal = '.';
  if (events->rows() > 1 && !events->cell(1, 0).empty())
    settings.columns.try_emplace("order", kXesTraceHeading);
  return {std::move(*events), TableKind::log, std::move(settings), notes};
}

void note_columns(const Table& table) {
  if (std::ranges::none_of(
          std::initializer_list{Field::activity, Field::step, Field::work_centre, Field::machine},
          [&](Field field) { return table.has(field); }))
    throw InputError(
        table.header_location(),
        "there is no column for 'activity' or 'machine'; name one with --column activity=HEADING");
  std::string used;
  for (const Field field : fields_of(TableKind::log)) {
    if (table.has(field))
      used += fmt::format("{}{} is {}", used.empty() ? "" : ", ", key_of(field, TableKind::log),
                          quote(table.heading(field)));
  }
  table.note(used);
}

bool has_starts(const LogRows& log) {
  return std::ranges::any_of(log.orders, [](const OrderRows& order) {
    return std::ranges::any_of(
        order.rows, [](const LogRow& row) { return row.start && row.is_start_recorded; });
  });
}

/// Returns the rows as periods of work, each with a stage, a machine, a start and an end.
LogRows read_periods(const Table& table, std::string& zone, RowCounts& counts) {
  const NumberLocale numbers(table, {Field::quantity, Field::made_quantity, Field::scrap_quantity,
                                     Field::duration, Field::start, Field::end, Field::timestamp});
  LogRows log = read_log_rows(table, numbers, zone, counts);
  NearNames near_names(table);
  near_names.fold_columns(log);
  assign_stages(log, table, near_names, counts);
  near_names.fold_orders(log);
  near_names.report();

  // Two bookings of one day may look the same.
  if (log.has_times_of_day) drop_repeated_rows(log, table, counts);
  const bool has_events = has_event_rows(log);
  if (has_events) {
    pair_events(log, counts);
  } else {
    drop_other_events(log, counts);
  }
  apply_statuses(log, counts);
  apply_durations(log, table, numbers, counts);
  if (has_events || !has_starts(log)) estimate_starts(log, counts);
  for (OrderRows& order : log.orders) keep_whole_periods(order, counts);
  note_missing_machines(log, table, counts);
  assign_quantities(log, table);
  return log;
}

/// Adds a row that does not start before the earlier ones. Time that two rows share counts once,
/// unless a duration was the only source of it.
void extend_operation(ProductionLog::Operation& operation, const LogRow& row) {
  std::vector<Interval>& periods = operation.periods;
  const Duration added = std::max(*row.end - std::max(*row.start, periods.back().to), Duration());
  if (operation.stated_work) {
    const Duration work = row.stated_work.value_or(added);
    const bool is_recorded = row.is_start_recorded && row.is_end_recorded;
    *operation.stated_work = std::min(
        *operation.stated_work + (is_recorded ? std::min(work, added) : work), kLongestTime);
  } else if (row.stated_work) {
    operation.stated_work = std::min(*row.stated_work, added);
    for (const Interval& period : periods) *operation.stated_work += period.length();
  }
  if (*row.start > periods.back().to) periods.push_back({*row.start, *row.end});
  if (*row.end >= periods.back().to) operation.is_end_recorded = row.is_end_recorded;
  periods.back().to = std::max(periods.back().to, *row.end);
}

/// A row continues the last operation with the same stage, number and machine, unless other work
/// has started since that operation ended.
std::vector<ProductionLog::Operation> merge_rows(const std::vector<LogRow>& rows,
                                                 const LogRows& log) {
  std::vector<ProductionLog::Operation> merged;
  std::map<std::tuple<NameIndex, NameIndex, NameIndex>, std::size_t> last_indices;
  for (const LogRow& row : rows) {
    const auto [last, is_new] =
        last_indices.try_emplace({row.stage, row.step, row.machine}, merged.size());
    if (!is_new && (last->second + 1 == merged.size() ||
                    merged.back().span().from < merged[last->second].span().to)) {
      extend_operation(merged[last->second], row);
      continue;
    }
    last->second = merged.size();
    merged.push_back({log.stages[row.stage],
                      log.resources[row.machine],
                      {{*row.start, *row.end}},
                      row.stated_work,
                      row.is_start_recorded,
                      row.is_end_recorded});
  }
  if (log.has_times_of_day) return merged;
  for (ProductionLog::Operation& operation : merged)
    operation.is_start_recorded = operation.is_end_recorded = false;
  return merged;
}

}  // namespace

Interval ProductionLog::Order::span() const {
  return {
      operations.front().span().from,
      std::ranges::max_element(operations, {}, [](const Operation& each) { return each.span().to; })
          ->span()
          .to};
}

ProductionLog ProductionLog::read(std::string_view bytes, const std::string& path,
                                  const SheetSettings& settings, std::string time_zone) {
  ProductionLog log{std::move(time_zone)};
  const Table table = open_log_table(bytes, path, settings, log.notes);
  note_columns(table);
  RowCounts counts(table);
  LogRows periods = read_periods(table, log.time_zone, counts);

  std::size_t rows = 0;
  std::size_t operations = 0;
  for (OrderRows& each : periods.orders) {
    const std::vector<LogRow> own = std::move(each.rows);
    if (own.empty()) continue;
    Order& order = log.orders.emplace_back(std::move(each.order));
    order.operations = merge_rows(own, periods);
    rows += own.size();
    operations += order.operations.size();
    if (order.arrival <= own.front().start) continue;
    if (own.front().is_start_recorded)
      counts.note(own.front().index, "whose order arrives after its first start; that is ignored");
    order.arrival.reset();
  }
  if (log.orders.empty()) {
    const std::string cause = counts.commonest();
    throw InputError(table.header_location(),
                     "no row has an order, an activity, and valid dates for a start and an end in "
                     "that order; check the columns" +
                         (cause.empty() ? "" : ": " + cause));
  }
  std::ranges::stable_sort(log.orders, {},
                           [](const Order& order) { return order.operations.front().span().from; });
  counts.report();
  if (!periods.has_times_of_day)
    table.warn(
        "the log has days but no times of day; if it has those too, use --column "
        "start_time=HEADING and --column end_time=HEADING");
  table.note(fmt::format("merged {} rows into {} operations of {} orders", rows, operations,
                         log.orders.size()));
  return log;
}

}  // namespace takt
