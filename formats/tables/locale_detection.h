#pragma once

#include <initializer_list>

#include "formats/tables/table.h"

// How one file writes its numbers and dates, as its unambiguous cells show. Each throws
// `InputError` where a cell could be read two ways, and names the setting that settles it.

namespace takt {

class NumberLocale {
 public:
  /// The table must outlive it.
  NumberLocale(const Table& table, std::initializer_list<std::size_t> columns);

  /// The cell with a decimal point and no marks between thousands, if it is a number or a time with
  /// a unit. Otherwise it is as written.
  std::string plain(std::size_t row, std::size_t column, bool is_count = false) const;

 private:
  const Table* table_;
  char decimal_;
};

DateOrder find_date_order(const Table& table, std::initializer_list<std::size_t> columns);

}  // namespace takt
