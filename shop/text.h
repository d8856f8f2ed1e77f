#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace takt {

std::string_view trim(std::string_view text);

/// With A to Z as a to z.
std::string lower_case(std::string_view text);

/// The trimmed pieces between separators. Empty text is one empty piece.
std::vector<std::string_view> split(std::string_view text, char separator);

/// A finite decimal number, and nothing else. "20%" is 0.2.
std::optional<double> parse_number(std::string_view text);

/// A whole number in base ten: "010" is ten.
std::optional<std::int64_t> parse_integer(std::string_view text);

/// Users' text as an error shows it: in quotes, on one line, and cut short if it is long.
std::string quote(std::string_view text);

/// The remedy for a name that is not among `known`: "did you mean 'mill'?" if one is near, and
/// otherwise a list of the first few.
std::string suggest(std::string_view name, const std::vector<std::string>& known);

/// Takes a character off the front of `text`, which must not be empty. The result is negative if
/// the bytes are not UTF-8.
std::int32_t take_character(std::string_view& text);

/// Whether `text` is UTF-8 with no control character.
bool is_printable(std::string_view text);

}  // namespace takt
