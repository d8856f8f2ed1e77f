#include "formats/sheets/aligned_rows.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/sheets/csv.h"
#include "shop/text.h"

namespace takt {

std::vector<AlignedRows::Piece> AlignedRows::pieces_of(std::string_view line,
                                                       std::string_view gap) {
  std::vector<Piece> pieces;
  for (std::size_t place = 0; !line.empty() && pieces.size() <= kMaxColumns;) {
    const std::string_view text = line.substr(0, line.starts_with(' ') ? 0 : line.find(gap));
    const auto length = static_cast<std::size_t>(
        std::ranges::count_if(text, [](unsigned char c) { return (c & 0xC0U) != 0x80; }));
    if (!text.empty()) pieces.push_back({text, place, place + length});
    place += std::max<std::size_t>(length, 1);
    line.remove_prefix(std::max<std::size_t>(text.size(), 1));
  }
  return pieces;
}

const std::vector<std::string>& AlignedRows::split(std::string_view line,
                                                   const SourceLocation& location) {
  const std::vector<Piece> pieces = pieces_of(line, "  ");
  if (pieces.size() > kMaxColumns)
    throw InputError(location, fmt::format("this row has over {} cells", kMaxColumns));
  cells_.clear();
  // A title, a footer or a ruled line is one piece.
  if (pieces.size() > 1 && pieces.size() < headings_.size()) {
    place_words(line, location);
    return cells_;
  }
  if (pieces.size() > headings_.size()) headings_ = pieces;
  for (const Piece& piece : pieces) cells_.emplace_back(piece.text);
  if (cells_.empty()) cells_.emplace_back();
  return cells_;
}

void AlignedRows::place_words(std::string_view line, const SourceLocation& location) {
  std::size_t last_end = 0;
  for (const Piece& word : pieces_of(line, " ")) {
    const auto first = std::ranges::upper_bound(headings_, word.from, {}, &Piece::to);
    const auto end = std::ranges::lower_bound(headings_, word.to, {}, &Piece::from);
    const bool continues = first == end && !cells_.empty() && word.from == last_end + 1;
    if (!continues && end - first != 1) {
      throw InputError(location, fmt::format("{} is not under one heading; line the columns up, or "
                                             "save the file as CSV",
                                             quote(word.text)));
    }
    if (!continues) cells_.resize(end - headings_.begin());
    cells_.back().append(cells_.back().empty() ? "" : " ").append(word.text);
    last_end = word.to;
  }
}

}  // namespace takt
