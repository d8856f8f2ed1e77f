#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "shop/input_error.h"

// Splits a report whose columns are lined up with spaces.
namespace takt {

/// Two spaces or more separate the cells of a line. If that gives too few, the places of the
/// headings decide. The headings are the first line that has the most cells.
class AlignedRows {
 public:
  /// The cells are valid until the next call. It throws `InputError` at `location` if a word is
  /// under no heading, or under two.
  const std::vector<std::string>& split(std::string_view line, const SourceLocation& location);

 private:
  /// Words of a line, with their place in characters.
  struct Piece {
    std::string_view text;
    std::size_t from = 0;
    std::size_t to = 0;
  };

  static std::vector<Piece> pieces_of(std::string_view line, std::string_view gap);
  void place_words(std::string_view line, const SourceLocation& location);

  /// Only their places are valid.
  std::vector<Piece> headings_;
  std::vector<std::string> cells_;
};

}  // namespace takt
