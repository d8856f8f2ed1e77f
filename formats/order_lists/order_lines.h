#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/tables/row_tally.h"
#include "formats/tables/table.h"

namespace takt {

/// Gives each row of an order list its id. An order of an ERP system may have several lines, and
/// each becomes an order of its own. A row with no id is a further line of the order above it.
///
/// An id never depends on a row's position, which changes from one export to the next. Only rows
/// that are otherwise alike are numbered. The table must outlive this object.
class OrderLines {
 public:
  explicit OrderLines(const Table& table);

  /// Whether the row has no product, and only holds what the lines below it share.
  bool is_heading(std::size_t row) const;
  /// The row that has this row's value of `field`. It is the order's first row for a column that
  /// the list fills only once per order.
  std::size_t row_of(std::size_t row, Field field) const {
    return is_shared_.at(static_cast<std::size_t>(field)) ? first_row(row) : row;
  }

  /// Call it once for each row, in turn. `due` is used only if the list has no ids.
  std::string id(std::size_t row, std::string_view product, std::string_view due);
  /// The id that the row gets in an export that has more or fewer lines of its order: "SO-1" for
  /// "SO-1/10", and the reverse. It is empty if there is none.
  std::string other_id(std::size_t row, std::string_view product) const;

  /// Adds the notes. Call it after the last row.
  void report() const;

 private:
  std::size_t first_row(std::size_t row) const {
    return first_rows_.empty() ? row : first_rows_[row];
  }
  void find_first_rows();
  bool has_repeated_orders() const;
  bool needs_line(std::size_t row) const;
  std::string_view line_of(std::size_t row) const;
  std::string with_line(std::size_t row, std::string_view product) const;
  std::string numbered(std::string id);

  const Table* table_;
  /// For each row, the first row of its order. It is empty if every row has an id.
  std::vector<std::uint32_t> first_rows_;
  std::array<bool, kFieldCount> is_shared_{};
  bool uses_line_column_ = false;
  std::unordered_map<std::string, std::size_t> uses_;
  std::string example_;
  RowTally continued_;
};

}  // namespace takt
