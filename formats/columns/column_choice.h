#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "formats/columns/column_content.h"
#include "formats/columns/table_header.h"

// The column that was chosen for each field of a table.
namespace takt {

struct ColumnChoice {
  /// For each `Field`, its column in the sheet.
  std::array<std::optional<std::size_t>, kFieldCount> positions;
  /// What was assumed, as sentences.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  /// Why the table must be refused, if two columns are equally plausible and disagree.
  std::string ambiguity;

  std::optional<std::size_t>& operator[](Field field) {
    return positions.at(static_cast<std::size_t>(field));
  }
  std::optional<std::size_t> operator[](Field field) const {
    return positions.at(static_cast<std::size_t>(field));
  }
  bool uses(std::size_t column) const;
};

/// Tells how to name a column for `field`, as the end of a sentence.
std::string how_to_name(Field field, TableKind kind);

}  // namespace takt
