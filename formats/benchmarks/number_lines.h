#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "shop/input_error.h"

namespace takt {

/// A line of numbers between blanks, which are taken from the left. It views the caller's text.
/// Each `take` throws `InputError`, in which `what` is "a machine" or the like.
class NumberLine {
 public:
  NumberLine(std::string_view text, SourceLocation location)
      : rest_(text), location_(std::move(location)) {}

  const SourceLocation& location() const { return location_; }
  bool empty() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }
  bool is_all_numbers() const;

  std::string_view take(std::string_view what);
  int take_integer(std::string_view what, int min, int max);
  /// A whole number above 0.
  int take_count(std::string_view what);
  /// A number that is not negative, as written.
  std::string_view take_time();
  /// Refuses any number that is left after `last`.
  void finish(std::string_view last) const;

 private:
  std::string_view rest_;  // trimmed
  SourceLocation location_;
};

/// The lines of `text` that are not blank once `#` comments are gone, up to `max_lines`.
std::vector<NumberLine> number_lines(std::string_view text, const std::string& path,
                                     std::size_t max_lines = SIZE_MAX);

}  // namespace takt
