#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "shop/input_error.h"

// Splits a benchmark file into lines of numbers.
namespace takt {

/// A line of numbers that are separated by blanks, and are consumed from left to right. It points
/// into the caller's text, which must be trimmed and must outlive it.
///
/// Each `take` function throws `InputError` if the value is missing or invalid. `what` names the
/// value in that message, such as "a machine".
class NumberLine {
 public:
  NumberLine(std::string_view text, SourceLocation location)
      : rest_(text), location_(std::move(location)) {}

  const SourceLocation& location() const { return location_; }
  bool empty() const { return rest_.empty(); }
  /// The text that has not yet been taken.
  std::string_view rest() const { return rest_; }
  bool is_all_numbers() const;
  /// The number of words that have not yet been taken.
  int size() const;
  /// Ignores case. `start` must be in lower case.
  bool starts_with(std::string_view start) const;

  /// Takes the next word, even if it is not a number.
  std::string_view take(std::string_view what);
  int take_integer(std::string_view what, int min, int max);
  /// Takes a whole number above 0.
  int take_count(std::string_view what);
  /// Takes a number that is not negative, and returns it as written.
  std::string_view take_time();
  /// Throws `InputError` if any text is left. `last` describes what should have ended the line.
  void finish(std::string_view last) const;

 private:
  std::string_view rest_;  // trimmed
  SourceLocation location_;
};

using NumberLines = std::span<NumberLine>;

/// Returns the first `max_lines` lines of `text` that are not blank after `#` comments are removed.
/// They point into `text`.
std::vector<NumberLine> number_lines(std::string_view text, const std::string& path,
                                     std::size_t max_lines = SIZE_MAX);

}  // namespace takt
