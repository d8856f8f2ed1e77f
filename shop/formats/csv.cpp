#include "shop/formats/csv.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "shop/formats/text_file.h"
#include "shop/text.h"

namespace takt {
namespace {

bool needs_apostrophe(std::string_view text) {
  return text.find_first_of("=+-@'\t\r") == 0;
}

/// Refuses a file whose first line is divided by something other than commas.
void require_commas(std::string_view text, const std::string& path) {
  text = trim(text);
  const std::string_view first_line = text.substr(0, text.find('\n'));
  const std::size_t separator = first_line.find_first_of(",;\t|");
  if (separator == std::string_view::npos || first_line[separator] == ',') return;
  throw InputError({path, 1},
                   fmt::format("the columns are separated by {}; save the file with commas between "
                               "columns and points in decimals",
                               first_line[separator] == '\t'
                                   ? "tabs"
                                   : quote(first_line.substr(separator, 1))));
}

}  // namespace

std::string csv_text(std::string_view text) {
  std::string cell = needs_apostrophe(text) ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  const bool plain = text.find_first_of(",;\"\t\r\n") == std::string::npos && trim(text) == text;
  return plain ? cell : '"' + cell + '"';
}

CsvReader::CsvReader(std::string_view bytes, const std::string& path)
    : text_(decode_text(bytes, path)), place_{path} {
  require_commas(text_, path);
  if (!take_filled_row()) throw InputError({path}, "the file is empty; it needs a row of headings");
  std::set<std::string> seen;
  for (const std::string& cell : cells_) {
    header_.push_back(lower_case(cell));
    if (!cell.empty() && !seen.insert(header_.back()).second) {
      throw InputError(place_, fmt::format("the column {} is repeated; remove one", quote(cell)));
    }
  }
}

std::optional<std::size_t> CsvReader::find_column(std::string_view name) const {
  const auto found = std::ranges::find(header_, name);
  if (found == header_.end()) return std::nullopt;
  return found - header_.begin();
}

std::size_t CsvReader::column(std::string_view name) const {
  if (const auto found = find_column(name)) return *found;
  throw InputError(place_, fmt::format("there is no column {}; the first row must name the columns",
                                       quote(name)));
}

bool CsvReader::next() {
  if (!take_filled_row()) return false;
  if (cells_.size() != header_.size()) {
    throw InputError(place_, fmt::format("this row has {} cells under {} headings; give each column "
                                         "a cell, and put quotes round any that holds a comma",
                                         cells_.size(), header_.size()));
  }
  return true;
}

bool CsvReader::take_filled_row() {
  while (position_ < text_.size()) {
    place_.line = line_;
    cells_.clear();
    for (bool more = true; more; more = text_[position_++] == ',') {
      std::string cell = take_cell();
      if (cell.starts_with('\'') && needs_apostrophe(cell.substr(1))) cell.erase(0, 1);
      cells_.push_back(std::move(cell));
    }
    ++line_;
    if (!std::ranges::all_of(cells_, &std::string::empty)) return true;
  }
  return false;
}

/// Stops at the comma, the line's end or the text's end.
std::string CsvReader::take_cell() {
  position_ = std::min(text_.find_first_not_of(" \t", position_), text_.size());
  const bool quoted = text_[position_] == '"';
  std::string cell = quoted ? take_quoted_cell() : "";
  const std::size_t end = std::min(text_.find_first_of(",\n", position_), text_.size());
  const std::string_view bare = trim(std::string_view(text_).substr(position_, end - position_));
  position_ = end;
  if (quoted && !bare.empty()) {
    throw InputError(place_, fmt::format("{} follows a closing quote; inside quotes, write a quote "
                                         "twice",
                                         quote(bare)));
  }
  return cell.append(bare);
}

std::string CsvReader::take_quoted_cell() {
  std::string cell;
  while (true) {
    const std::size_t close = text_.find('"', ++position_);
    if (close == std::string::npos) throw InputError(place_, "a quote is never closed; close it");
    cell.append(text_, position_, close - position_);
    position_ = close + 1;
    if (text_[position_] != '"') break;
    cell += '"';
  }
  line_ += static_cast<int>(std::ranges::count(cell, '\n'));
  return cell;
}

}  // namespace takt
