#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>

#include "formats/tables/table.h"

// Counts the rows of a log that were skipped or read with an assumption, for one note per cause.
namespace takt {

/// Each `what` completes the sentence "3 rows ...", and must be a literal. The table must outlive
/// this object.
class RowCounts {
 public:
  explicit RowCounts(const Table& table) : table_(&table) {}

  void note(std::size_t row, std::string_view what) { add(row, what); }
  void warn(std::size_t row, std::string_view what) { add(row, what).is_warning = true; }
  /// Counts a row that is skipped. If many such rows had work, there is a warning too.
  void skip(std::size_t row, std::string_view what, bool had_work = true);

  /// The sentence on the most frequent cause, or an empty string.
  std::string commonest() const;
  /// Adds the sentences to the table's notes.
  void report() const;

 private:
  struct Rows {
    std::size_t first = 0;
    std::size_t count = 0;
    bool is_warning = false;
  };

  Rows& add(std::size_t row, std::string_view what);
  std::string sentence(std::string_view what, const Rows& rows) const;

  const Table* table_;
  std::map<std::string_view, Rows> counts_;
  std::size_t lost_ = 0;
};

}  // namespace takt
