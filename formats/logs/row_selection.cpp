#include "formats/logs/row_selection.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace takt {
namespace {

bool has_status(const OrderRows& order, RowStatus status) {
  return std::ranges::any_of(order.rows, [&](const LogRow& row) { return row.status == status; });
}

void apply_order_statuses(OrderRows& order, bool is_per_operation, RowCounts& counts) {
  std::optional<Time> last_finished;
  for (const LogRow& row : order.rows) {
    if (row.status == RowStatus::finished) last_finished = std::max(last_finished, row.end);
  }
  std::erase_if(order.rows, [&](LogRow& row) {
    if (!row.status || row.status == RowStatus::finished) return false;
    row.is_unfinished = true;
    // Finished work that came later shows that this took place, whatever its status means.
    if (row.end && row.end < last_finished) return false;
    if (row.status != RowStatus::draft && !(row.status == RowStatus::open && is_per_operation))
      return false;
    counts.note(row.index, "skipped, because the status says that the work has not started");
    order.order.is_open = true;
    return true;
  });
}

}  // namespace

void drop_repeated_rows(LogRows& log, const Table& table, RowCounts& counts) {
  const auto content = [&](const LogRow& row) {
    return std::tuple(row.start, row.end, row.stage, row.step, row.machine, row.instance, row.event,
                      row.status, row.quantity, table.cell(row.index, Field::duration));
  };
  for (OrderRows& order : log.orders) {
    std::ranges::stable_sort(order.rows, {}, content);
    std::vector<LogRow> kept;
    for (const LogRow& row : order.rows) {
      if (kept.empty() || content(kept.back()) != content(row)) {
        kept.push_back(row);
      } else {
        counts.note(row.index, "skipped, because another row says the same");
      }
    }
    std::ranges::sort(kept, {}, &LogRow::index);
    order.rows = std::move(kept);
  }
}

void apply_statuses(LogRows& log, RowCounts& counts) {
  bool has_finished = false;
  // An order that is released has real times, but an operation that is only released has none.
  bool is_per_operation = false;
  for (const OrderRows& order : log.orders) {
    if (!has_status(order, RowStatus::finished)) continue;
    has_finished = true;
    is_per_operation = is_per_operation || std::ranges::any_of(order.rows, [](const LogRow& row) {
                         return row.status && row.status != RowStatus::finished;
                       });
  }
  if (!has_finished) return;
  for (OrderRows& order : log.orders) apply_order_statuses(order, is_per_operation, counts);
}

void keep_whole_periods(OrderRows& order, RowCounts& counts) {
  std::optional<Time> last_finished;
  std::optional<Time> last_unfinished;
  std::erase_if(order.rows, [&](const LogRow& row) {
    const bool is_unfinished = row.is_unfinished || (!row.end && row.status != RowStatus::finished);
    std::optional<Time>& last = is_unfinished ? last_unfinished : last_finished;
    if (is_unfinished || row.start)
      last = std::max(last, std::optional(row.start.value_or(kNever)));

    if (!row.start || !row.end) {
      counts.skip(row.index, "skipped, because the start or the end is missing or is not a date",
                  !is_unfinished);
    } else if (*row.end < *row.start) {
      counts.skip(row.index, "skipped, because the end is before the start");
    } else {
      if (*row.end == *row.start) counts.note(row.index, "kept, although the duration is zero");
      return false;
    }
    return true;
  });
  if (last_unfinished && last_unfinished >= last_finished) order.order.is_open = true;
  std::ranges::stable_sort(order.rows, {},
                           [](const LogRow& row) { return std::pair(*row.start, *row.end); });
}

}  // namespace takt
