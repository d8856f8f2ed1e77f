#pragma once

#include <cstdint>

#include "formats/columns/column_content.h"
#include "formats/columns/headings.h"

// Judges whether the content of a column suits a field.
namespace takt {

/// From worst to best.
enum class Fit : std::uint8_t {
  wrong,
  empty,
  /// The field can hold this, but seldom does, as plain numbers for a date.
  possible,
  good,
  /// The content alone shows the field, as most of its cells name the shop's products.
  likely,
  proven,
};

/// For a field of times of day, numbers that can be times are only `possible`.
Fit fit_of(const ColumnContent& content, const HeadingMeaning& meaning, TableKind kind);

}  // namespace takt
