#include "formats/order_lists/order_lines.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "shop/text.h"

namespace takt {

OrderLines::OrderLines(const Table& table) : table_(&table) {
  if (!table.has(Field::order)) return;
  find_first_rows();
  // A list whose ids are distinct keeps them as they are written.
  uses_line_column_ = table.has(Field::line) &&
                      (table.is_named(Field::line) || continued_ || has_repeated_orders());
}

void OrderLines::find_first_rows() {
  constexpr auto kOrderFields =
      std::to_array<Field>({Field::status, Field::priority, Field::arrival, Field::due,
                            Field::early_cost, Field::late_cost, Field::reject_cost});
  for (std::size_t row = 1; row < table_->rows(); ++row) {
    if (!table_->cell(row, Field::order).empty()) continue;
    if (first_rows_.empty()) {
      first_rows_.resize(table_->rows());
      std::iota(first_rows_.begin(), first_rows_.end(), 0U);
      for (const Field field : kOrderFields) is_shared_.at(static_cast<std::size_t>(field)) = true;
    }
    first_rows_[row] = first_rows_[row - 1];
    continued_.add(row, Field::product);
    for (const Field field : kOrderFields) {
      if (!table_->cell(row, field).empty()) is_shared_.at(static_cast<std::size_t>(field)) = false;
    }
  }
}

bool OrderLines::has_repeated_orders() const {
  std::unordered_set<std::string_view> seen;
  for (std::size_t row = 0; row < table_->rows(); ++row) {
    if (!seen.insert(table_->cell(row, Field::order)).second) return true;
  }
  return false;
}

bool OrderLines::is_heading(std::size_t row) const {
  return row + 1 < first_rows_.size() && first_rows_[row + 1] == row &&
         table_->cell(row, Field::product).empty();
}

std::string_view OrderLines::line_of(std::size_t row) const {
  std::string_view line = table_->cell(row, Field::line);
  if (line.ends_with(".0")) line.remove_suffix(2);
  return line;
}

bool OrderLines::needs_line(std::size_t row) const {
  return (uses_line_column_ && !line_of(row).empty()) || first_row(row) != row ||
         (row + 1 < first_rows_.size() && first_rows_[row + 1] == row);
}

std::string OrderLines::with_line(std::size_t row, std::string_view product) const {
  const std::string_view line = line_of(row);
  return fmt::format("{}/{}", table_->cell(first_row(row), Field::order),
                     line.empty() ? product : line);
}

std::string OrderLines::numbered(std::string id) {
  if (const std::size_t uses = ++uses_[id]; uses > 1) id += fmt::format("/{}", uses);
  return id;
}

std::string OrderLines::id(std::size_t row, std::string_view product, std::string_view due) {
  std::string id(table_->cell(first_row(row), Field::order));
  if (!table_->has(Field::order)) {
    id = numbered(due.empty() ? std::string(product) : fmt::format("{}/{}", product, due));
  } else if (id.empty() || !needs_line(row)) {
    return id;
  } else {
    id = line_of(row).empty() ? numbered(with_line(row, product)) : with_line(row, product);
  }
  if (example_.empty()) example_ = id;
  return id;
}

std::string OrderLines::other_id(std::size_t row, std::string_view product) const {
  if (!table_->has(Field::order)) return {};
  return needs_line(row) ? std::string(table_->cell(first_row(row), Field::order))
                         : with_line(row, product);
}

void OrderLines::report() const {
  if (continued_) {
    table_->note(
        fmt::format("a row with no id is read as a further line of the order above it ({})",
                    continued_.text(*table_)));
  }
  if (example_.empty()) return;
  if (table_->has(Field::order)) {
    table_->note("each line of an order is an order of its own, with an id such as " +
                 quote(example_));
  } else {
    table_->note(fmt::format(
        "there is no column of ids, so each order is named by its product and any due date, as {}",
        quote(example_)));
  }
}

}  // namespace takt
