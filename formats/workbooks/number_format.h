#pragma once

#include <cstdint>
#include <string_view>

// Tells from a cell's number format (ECMA-376, 18.8.30 and 18.8.31) what kind of value it shows.
namespace takt {

/// The default is a plain number.
struct NumberFormat {
  bool has_day = false;
  bool has_year = false;
  bool has_time = false;
  /// It counts hours, minutes or seconds without starting again, as in "[h]:mm".
  bool is_elapsed = false;
  bool has_split_seconds = false;
  /// A whole number is padded with zeros to this length.
  std::uint8_t min_digits = 0;

  /// Reads a code such as "[$-409]d-mmm-yy;@". Any text is accepted.
  static NumberFormat of_code(std::string_view code);
  /// The format that a workbook refers to by `id` without defining it.
  static NumberFormat built_in(std::int64_t id);
};

}  // namespace takt
