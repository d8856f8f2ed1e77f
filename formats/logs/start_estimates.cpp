#include "formats/logs/start_estimates.h"

#include <algorithm>
#include <utility>

namespace takt {
namespace {

/// A row with an end, and the index of its order.
using EndedRow = std::pair<LogRow*, std::size_t>;

/// For each stage, the median length of its rows that have a start.
std::vector<std::optional<Duration>> median_lengths(const std::vector<EndedRow>& rows,
                                                    std::size_t stages) {
  std::vector<std::vector<Duration>> lengths(stages);
  for (const auto& [row, order] : rows) {
    if (row->start && *row->start <= *row->end)
      lengths[row->stage].push_back(*row->end - *row->start);
  }
  std::vector<std::optional<Duration>> medians(stages);
  for (std::size_t stage = 0; stage < stages; ++stage) {
    std::ranges::sort(lengths[stage]);
    if (!lengths[stage].empty()) medians[stage] = lengths[stage][(lengths[stage].size() - 1) / 2];
  }
  return medians;
}

}  // namespace

void estimate_starts(LogRows& log, RowCounts& counts) {
  std::vector<EndedRow> rows;
  for (std::size_t order = 0; order < log.orders.size(); ++order) {
    for (LogRow& row : log.orders[order].rows) {
      if (row.end) rows.emplace_back(&row, order);
    }
  }
  std::ranges::stable_sort(rows, {}, [](const EndedRow& each) { return *each.first->end; });

  const std::vector<std::optional<Duration>> recorded = median_lengths(rows, log.stages.size());
  std::vector<std::optional<Time>> order_free(log.orders.size());
  std::vector<std::optional<Time>> machine_free(log.resources.size());
  for (const auto& [row, order] : rows) {
    std::optional<Time> earliest = std::max(std::exchange(order_free[order], row->end),
                                            std::exchange(machine_free[row->machine], row->end));
    if (row->start) continue;
    const std::optional<Time> arrival = log.orders[order].order.arrival;
    if (arrival <= row->end) earliest = std::max(earliest, arrival);
    if (const auto usual = recorded[row->stage])
      earliest = std::max(earliest, std::optional(*row->end - *usual));
    row->start = earliest;
    row->is_start_recorded = false;
    counts.warn(row->index,
                "with no start, which is estimated from the previous end of the order and on the "
                "machine, so waiting may count as work; if the log has starts, use --column "
                "start=HEADING");
  }

  const std::vector<std::optional<Duration>> estimated = median_lengths(rows, log.stages.size());
  for (const auto& [row, order] : rows) {
    if (!row->start) row->start = *row->end - estimated[row->stage].value_or(Duration());
  }
}

}  // namespace takt
