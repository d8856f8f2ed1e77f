#include "formats/benchmarks/number_lines.h"

#include <fmt/core.h>

#include "formats/values.h"
#include "shop/text.h"

namespace takt {

bool NumberLine::is_all_numbers() const {
  for (NumberLine copy = *this; !copy.empty();) {
    if (!parse_number(copy.take("a number"))) return false;
  }
  return true;
}

int NumberLine::size() const {
  int count = 0;
  for (NumberLine copy = *this; !copy.empty(); ++count) copy.take("a word");
  return count;
}

bool NumberLine::starts_with(std::string_view start) const {
  return lower_case(rest_.substr(0, start.size())) == start;
}

std::string_view NumberLine::take(std::string_view what) {
  if (empty()) {
    throw InputError(location_, fmt::format("the line ends where {} should be; complete it", what));
  }
  const std::string_view word = rest_.substr(0, rest_.find_first_of(" \t"));
  rest_ = trim(rest_.substr(word.size()));
  return word;
}

int NumberLine::take_integer(std::string_view what, int min, int max) {
  const std::string_view word = take(what);
  const auto number = parse_integer(word);
  if (number && *number >= min && *number <= max) return static_cast<int>(*number);
  throw InputError(location_, fmt::format("{} cannot be {}; write a whole number from {} to {}",
                                          what, quote(word), min, max));
}

int NumberLine::take_count(std::string_view what) {
  return take_integer(what, 1, kMaxNumber);
}

std::string_view NumberLine::take_time() {
  const std::string_view word = take("a time");
  if (parse_number(word).value_or(-1) >= 0) return word;
  throw InputError(location_, fmt::format("a time cannot be {}; write 0 or more", quote(word)));
}

void NumberLine::finish(std::string_view last) const {
  if (empty()) return;
  throw InputError(location_,
                   fmt::format("{} is left over after {}; remove it, or correct the counts",
                               quote(rest_), last));
}

std::vector<NumberLine> number_lines(std::string_view text, const std::string& path,
                                     std::size_t max_lines) {
  std::vector<NumberLine> lines;
  int number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    const std::string_view numbers = trim(line.substr(0, line.find('#')));
    if (!numbers.empty()) lines.emplace_back(numbers, SourceLocation{path, number});
    if (lines.size() == max_lines) break;
  }
  return lines;
}

}  // namespace takt
