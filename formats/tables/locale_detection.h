#pragma once

#include <initializer_list>

#include "formats/tables/table.h"

// Detects how a table writes numbers and dates, from its unambiguous cells. If a cell can still be
// read in two ways, the `InputError` names the setting that decides it.
namespace takt {

/// Detects the decimal mark of a table, and converts its numbers to a standard form.
class NumberLocale {
 public:
  /// Uses the table's setting `decimal` if there is one, and otherwise looks at `columns`. The
  /// table must outlive this object.
  NumberLocale(const Table& table, std::initializer_list<Field> columns);

  /// Returns the cell with a decimal point and no thousands separators, if it is a number or a time
  /// with a unit. Any other cell is returned as written. `is_count` says that a whole number is
  /// expected, which helps to interpret a cell such as "1,200".
  std::string plain(std::size_t row, Field column, bool is_count = false) const;

 private:
  const Table* table_;
  char decimal_;
};

/// Returns the table's setting if there is one, and otherwise the order that the dates in `columns`
/// show. It is `unknown` if no date depends on the order. It throws `InputError` if the dates
/// contradict each other, or are ambiguous with nothing to decide between the orders.
DateOrder find_date_order(const Table& table, std::initializer_list<Field> columns);

}  // namespace takt
