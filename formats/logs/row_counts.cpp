#include "formats/logs/row_counts.h"

#include <fmt/core.h>

#include <algorithm>

namespace takt {

RowCounts::Rows& RowCounts::add(std::size_t row, std::string_view what) {
  Rows& rows = counts_.try_emplace(what, Rows{row}).first->second;
  rows.first = std::min(rows.first, row);
  ++rows.count;
  return rows;
}

void RowCounts::skip(std::size_t row, std::string_view what, bool had_work) {
  add(row, what);
  if (had_work) ++lost_;
}

std::string RowCounts::sentence(std::string_view what, const Rows& rows) const {
  return fmt::format("{} row{} {} (first in line {})", rows.count, rows.count == 1 ? "" : "s", what,
                     table_->line(rows.first));
}

std::string RowCounts::commonest() const {
  const auto most =
      std::ranges::max_element(counts_, {}, [](const auto& entry) { return entry.second.count; });
  return most == counts_.end() ? "" : sentence(most->first, most->second);
}

void RowCounts::report() const {
  for (const auto& [what, rows] : counts_) {
    if (rows.is_warning) {
      table_->warn(sentence(what, rows));
    } else {
      table_->note(sentence(what, rows));
    }
  }
  if (lost_ * 5 > table_->rows())
    table_->warn(fmt::format("{} of {} rows could not be used, so the scenario lacks their work",
                             lost_, table_->rows()));
}

}  // namespace takt
