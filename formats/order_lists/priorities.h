#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "formats/tables/row_tally.h"
#include "formats/tables/table.h"

namespace takt {

/// Turns the priorities of an order list into late costs. A priority has the same cost in every
/// list, because a running shop gets its lists one after another. The table must outlive it.
class Priorities {
 public:
  /// If `is_only_list`, no other orders compete, so a priority that all rows share is not used.
  Priorities(const Table& table, bool is_only_list);

  /// Returns the row's late cost as a scenario would write it, or nothing for the default.
  std::string_view late_cost(std::size_t row);

  /// Adds the notes. Call it after the last row.
  void report() const;

 private:
  struct Level {
    enum class Kind : std::uint8_t { missing, unknown, word, number };
    Kind kind = Kind::missing;
    double cost = 1;
    std::string cost_text;
  };

  Level read_level(std::string_view cell) const;

  const Table* table_;
  /// By cell. It is empty if priorities are not used.
  std::unordered_map<std::string_view, Level> levels_;
  /// The cells with the highest and the lowest cost.
  std::string_view most_urgent_;
  std::string_view least_urgent_;
  bool prefers_numbers_ = false;
  bool has_numbers_ = false;
  RowTally unknown_;
};

}  // namespace takt
