#pragma once

#include <cstddef>
#include <string>

#include "formats/tables/table.h"

namespace takt {

/// Returns "1 row, " or text such as "2 rows, first ", which an example follows.
std::string count_before_first(std::size_t rows);

/// Counts the rows to which one note applies, and remembers a cell of the first as an example.
class RowTally {
 public:
  void add(std::size_t row, Field field) {
    if (count_++ > 0) return;
    row_ = row;
    field_ = field;
  }

  explicit operator bool() const { return count_ > 0; }
  /// Returns text such as "2 rows, first 'Closed' in line 3". There must be a row.
  std::string text(const Table& table) const;

 private:
  std::size_t count_ = 0;
  std::size_t row_ = 0;
  Field field_{};
};

}  // namespace takt
