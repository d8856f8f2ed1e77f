#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "formats/columns/vocabulary.h"
#include "formats/dates.h"
#include "formats/document_node.h"

// What a user says about how to read an order list or a log.
namespace takt {

/// Which priority number goes first.
enum class PriorityOrder : std::uint8_t { lowest_first, highest_first };

/// Settings with which a user resolves what a file's content leaves ambiguous. Whatever is not set
/// is detected.
struct SheetSettings {
  std::string sheet;
  std::string encoding;
  /// The decimal mark: '.', ',', or 0 if it is not set.
  char decimal = 0;
  DateOrder date_order = DateOrder::unknown;
  /// The heading to use for the `key_of` a field, or "none" to use no column for it.
  std::map<std::string, std::string, std::less<>> columns;
  bool skips_hidden_rows = false;
  /// Whether the user chose what happens to hidden rows, so that it needs no note.
  bool is_hidden_rows_set = false;
  std::optional<PriorityOrder> priority_order;
  /// The unit of a log's durations.
  std::optional<TimeUnit> duration_unit;
  /// The user's status words, as `fold_word` gives them. Each is `open` or `finished`.
  std::map<std::string, RowStatus, std::less<>> statuses;

  /// Reads a status by `statuses`, and otherwise by the vocabulary.
  std::optional<RowStatus> status_of(std::string_view cell) const;

  /// Reads the map that a scenario has under `spreadsheet`. `node` may be null. It throws
  /// `InputError`.
  static SheetSettings read(const DocumentNode* node, DateOrder date_order);
};

}  // namespace takt
