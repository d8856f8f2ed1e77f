#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Helpers to parse users' text and to show it in messages. A returned `std::string_view` points
// into the argument.
namespace takt {

/// Removes spaces, tabs and line breaks from both ends.
std::string_view trim(std::string_view text);

/// Converts A to Z to lower case, and leaves all other characters unchanged.
std::string lower_case(std::string_view text);

/// Returns the trimmed pieces between separators. Empty text gives one empty piece.
std::vector<std::string_view> split(std::string_view text, char separator);

/// Parses a finite decimal number or a percentage: "20%" is 0.2. It returns nothing for other text.
std::optional<double> parse_number(std::string_view text);

/// Parses a whole number in base ten: "010" is ten. It returns nothing for other text.
std::optional<std::int64_t> parse_integer(std::string_view text);

/// Formats a user's text for a message: in quotes, on one line, and shortened if it is long.
std::string quote(std::string_view text);

/// Advice for a name that is not among `known`. It is "did you mean 'mill'?" if a known name is
/// similar, and otherwise a list of the first few.
std::string suggest(std::string_view name, const std::vector<std::string>& known);

/// Removes the first character from `text`, which must not be empty, and returns its code point.
/// The result is negative if the bytes are not UTF-8.
std::int32_t take_character(std::string_view& text);

/// Whether `text` is UTF-8 with no control character.
bool is_printable(std::string_view text);

}  // namespace takt
