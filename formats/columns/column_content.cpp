#include "formats/columns/column_content.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "formats/columns/cell_content.h"
#include "formats/date_numbers.h"
#include "formats/dates.h"
#include "formats/names.h"
#include "formats/scanner.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Judging a cell is slow, so a wide table gets a smaller sample per column.
std::size_t sample_size(std::size_t width) {
  return std::clamp<std::size_t>(10'000 / (width + 1), 50, 500);
}

bool is_amount(std::string_view cell) {
  return is_number_cell(cell) || parse_duration(cell, TimeUnit::minute).has_value();
}

/// Counts a date, and returns false if it is only a placeholder, such as 1900-01-01 or 9999-12-31.
bool count_date(std::string_view cell, ColumnContent& content) {
  const DateReadings readings = parse_date(cell);
  if (const auto date = readings.day_first ? readings.day_first : readings.month_first) {
    if (is_usual_placeholder(*date)) return false;
    if (format_date(date->since_1970).substr(10) != " 00:00") ++content.timed_dates;
  }
  ++content.dates;
  return true;
}

void count_number(std::string_view cell, ColumnContent& content) {
  ++content.numbers;
  if (is_date_number_cell(cell)) {
    ++content.date_numbers;
    if (is_digits(cell) && cell.size() > 8 && !cell.ends_with("000000")) ++content.timed_dates;
    const std::size_t mark = cell.find_first_of(".,");
    if (mark != std::string_view::npos &&
        cell.find_first_not_of('0', mark + 1) != std::string_view::npos)
      ++content.timed_dates;
  }
  if (is_time_number_cell(cell)) ++content.time_numbers;
  if (!is_digits(cell)) return;
  ++content.integers;
  if (cell.back() == '0') ++content.tens;
}

void count_word(std::string_view cell, const SheetSettings& settings, ColumnContent& content) {
  if (const auto status = settings.status_of(cell)) {
    ++content.statuses;
    if (status == RowStatus::finished || status == RowStatus::cancelled) ++content.closed_statuses;
  }
  if (urgency_of(cell)) ++content.urgencies;
  if (const auto event = lifecycle_of(cell)) {
    ++content.lifecycles;
    if (event == Lifecycle::start) ++content.start_events;
  }
}

void count_cell(std::string_view cell, const std::unordered_set<std::string>& products,
                const SheetSettings& settings, ColumnContent& content) {
  if (!products.empty() && products.contains(fold_name(cell))) {
    ++content.products;
  } else if (is_missing_value(cell) || is_null_date(cell)) {
    return;
  }
  if (is_time_cell(cell)) {
    ++content.times;
    if (is_date_cell(cell)) ++content.dated_times;
  } else if (is_date_cell(cell)) {
    if (!count_date(cell, content)) return;
  } else if (is_amount(cell)) {
    count_number(cell, content);
  } else {
    count_word(cell, settings, content);
  }
  if (std::ranges::any_of(cell, is_digit)) ++content.with_digits;
  if (cell.size() <= 4 && is_tick(cell)) ++content.ticks;
  ++content.filled;
}

}  // namespace

SheetColumns::SheetColumns(const Sheet& sheet, std::span<const std::uint32_t> rows,
                           std::size_t width, const std::vector<std::string>& products,
                           const SheetSettings& settings)
    : sheet_(&sheet), rows_(rows), contents_(width) {
  std::unordered_set<std::string> folded;
  for (const std::string& product : products) folded.insert(fold_name(product));
  // A column's sample has its first cells that are not empty, and then cells from rows at even
  // distances. The distance is odd, so that rows which alternate are all seen.
  const std::size_t sample = sample_size(width);
  const std::size_t distance = (rows.size() / sample) | 1U;
  std::vector<std::size_t> sampled(width);
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const std::size_t row = rows[index];
    for (std::size_t column = 0; column < std::min(width, sheet.width(row)); ++column) {
      if (sampled[column] >= sample && index % distance != 0) continue;
      const std::string_view cell = sheet.cell(row, column);
      if (sheet.has_mark(row, column, CellMark::error) ||
          sheet.has_mark(row, column, CellMark::uncalculated)) {
        ++contents_[column].unreadable;
      } else if (!cell.empty()) {
        ++sampled[column];
        count_cell(cell, folded, settings, contents_[column]);
      }
    }
  }
}

bool SheetColumns::is_usual(std::string_view cell, std::size_t column) const {
  if (is_missing_value(cell) || is_null_date(cell)) return true;
  const ColumnContent& cells = contents_[column];
  const int others = cells.filled - cells.dates - cells.times - cells.numbers;
  const int same = is_time_cell(cell)   ? cells.times
                   : is_date_cell(cell) ? cells.dates
                   : is_amount(cell)    ? cells.numbers
                                        : others;
  // The cell itself may be among those that were counted.
  return same > 1 || cells.filled <= 1;
}

bool SheetColumns::is_unique(std::size_t column) const {
  // Sorting hashes is several times faster than a set. A collision would only demote a column.
  std::vector<std::size_t> hashes;
  for (const std::size_t row : rows_) {
    const std::string_view cell = sheet_->cell(row, column);
    if (!cell.empty()) hashes.push_back(std::hash<std::string_view>()(cell));
  }
  std::ranges::sort(hashes);
  return std::ranges::adjacent_find(hashes) == hashes.end();
}

bool SheetColumns::has_gaps(std::size_t column) const {
  return std::ranges::any_of(
      rows_, [&](std::size_t row) { return is_missing_value(sheet_->cell(row, column)); });
}

bool SheetColumns::is_row_number(std::size_t column) const {
  std::optional<std::int64_t> last;
  for (const std::size_t row : rows_) {
    const std::string_view cell = sheet_->cell(row, column);
    if (cell.empty()) continue;
    const auto number = parse_integer(cell);
    if (!number || (last ? *number != *last + 1 : *number > 1)) return false;
    last = number;
  }
  return last.has_value();
}

bool SheetColumns::moves_between(std::size_t column, std::size_t place) const {
  std::unordered_map<std::string_view, std::string_view> first_places;
  std::unordered_set<std::string_view> moving;
  for (const std::size_t row : rows_) {
    const std::string_view value = sheet_->cell(row, column);
    const std::string_view where = sheet_->cell(row, place);
    if (value.empty() || where.empty()) continue;
    if (first_places.try_emplace(value, where).first->second != where) moving.insert(value);
  }
  return 4 * moving.size() > first_places.size();
}

std::optional<std::size_t> SheetColumns::find_difference(std::size_t a, std::size_t b) const {
  for (const std::size_t row : rows_) {
    std::string_view longer = sheet_->cell(row, a);
    std::string_view shorter = sheet_->cell(row, b);
    if (longer == shorter) continue;
    if (longer.size() < shorter.size()) std::swap(longer, shorter);
    if (shorter.empty() || !longer.starts_with(shorter) || !is_date_cell(longer)) return row;
  }
  return std::nullopt;
}

std::optional<std::size_t> SheetColumns::find_different_grouping(std::size_t a,
                                                                 std::size_t b) const {
  if (is_unique(a) && is_unique(b)) return std::nullopt;
  std::unordered_map<std::string_view, std::string_view> a_to_b;
  std::unordered_map<std::string_view, std::string_view> b_to_a;
  for (const std::size_t row : rows_) {
    const std::string_view in_a = sheet_->cell(row, a);
    const std::string_view in_b = sheet_->cell(row, b);
    if (in_a.empty() || in_b.empty()) continue;
    if (a_to_b.try_emplace(in_a, in_b).first->second != in_b ||
        b_to_a.try_emplace(in_b, in_a).first->second != in_a)
      return row;
  }
  return std::nullopt;
}

}  // namespace takt
