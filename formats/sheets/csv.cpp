#include "formats/sheets/csv.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "formats/text_file.h"
#include "shop/text.h"

namespace takt {
namespace {

bool needs_apostrophe(std::string_view text) {
  return text.find_first_of("=+-@'\t\r") == 0;
}

char separator_of(std::string_view text) {
  text = trim(text);
  const std::size_t mark = text.find_first_of(",;\t\n");
  return mark == std::string_view::npos || text[mark] == '\n' ? ',' : text[mark];
}

/// Whether `text` is like "1.200", which means 1200 where the decimal mark is a comma.
bool may_have_thousands_point(std::string_view text) {
  const std::size_t point = text.find('.');
  return point <= 3 && text.size() == point + 4 && text.front() > '0' && parse_number(text);
}

}  // namespace

std::string csv_text(std::string_view text) {
  std::string cell = needs_apostrophe(text) ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  const bool plain = text.find_first_of(",;\"\t\r\n") == std::string::npos && trim(text) == text;
  return plain ? cell : '"' + cell + '"';
}

CsvReader::CsvReader(std::string_view bytes, const std::string& path)
    : text_(decode_text(bytes, path)), rows_(text_, separator_of(text_), path) {
  // Some programs name the separator in a line of its own, for spreadsheets to read.
  if (text_.starts_with("sep=")) rows_.next();
  if (!rows_.next()) throw InputError({path}, "the file is empty; it needs a row of headings");
  std::set<std::string> seen;
  for (const std::string& cell : rows_.cells()) {
    std::ranges::replace(header_.emplace_back(lower_case(cell)), ' ', '_');
    if (!cell.empty() && !seen.insert(header_.back()).second) {
      throw InputError(location(),
                       fmt::format("the column {} is repeated; remove one", quote(cell)));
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
  throw InputError(
      location(),
      fmt::format("there is no column {}; the first row must name the columns", quote(name)));
}

DocumentNode CsvReader::row(std::initializer_list<std::string_view> numbers) const {
  DocumentNode row{DocumentNode::Kind::map, location()};
  for (std::size_t i = 0; i < header_.size(); ++i) {
    if (rows_.cells()[i].empty()) continue;
    row.add(header_[i], std::ranges::count(numbers, header_[i]) > 0 ? number(i) : rows_.cells()[i]);
  }
  return row;
}

std::string CsvReader::number(std::size_t column) const {
  std::string cell = rows_.cells().at(column);
  if (rows_.separator() != ';') return cell;
  if (may_have_thousands_point(cell)) {
    throw InputError(location(),
                     fmt::format("between semicolons, the point in {} may mark decimals or "
                                 "thousands; write a decimal comma, or no mark",
                                 quote(cell)));
  }
  std::ranges::replace(cell, ',', '.');
  return cell;
}

bool CsvReader::next() {
  if (!rows_.next()) return false;
  if (rows_.cells().size() != header_.size()) {
    throw InputError(location(),
                     fmt::format("this row has {} cells under {} headings; give each column "
                                 "a cell, and put quotes around any cell that contains a comma",
                                 rows_.cells().size(), header_.size()));
  }
  return true;
}

bool CsvRows::next() {
  while (position_ < text_.size()) {
    location_.line = line_;
    cells_.clear();
    has_stray_quote_ = false;
    for (bool more = true; more; ++position_) {
      std::string& cell = cells_.emplace_back(take_cell());
      if (cell.starts_with('\'') && needs_apostrophe(cell.substr(1))) cell.erase(0, 1);
      if (cells_.size() > kMaxColumns)
        throw InputError(location_, fmt::format("this row has over {} cells", kMaxColumns));
      more = peek() == separator_;
    }
    ++line_;
    if (!std::ranges::all_of(cells_, &std::string::empty)) return true;
  }
  return false;
}

/// Stops at the separator, or at the end of the line or the text.
std::string CsvRows::take_cell() {
  while (peek() == ' ' || (peek() == '\t' && separator_ != '\t')) ++position_;
  if (peek() == quoting_.quote) return take_quoted_cell();
  std::string_view bare = take_until_separator();
  // Some exports write ="007", so that a spreadsheet does not drop the leading zeros.
  if (bare.size() > 2 && bare.starts_with("=\"") && bare.find('"', 2) == bare.size() - 1)
    bare = bare.substr(2, bare.size() - 3);
  return std::string(bare);
}

std::string_view CsvRows::take_until_separator() {
  const std::size_t first = position_;
  while (peek() != separator_ && peek() != '\n') ++position_;
  return trim(text_.substr(first, position_ - first));
}

std::string CsvRows::take_quoted_cell() {
  const std::size_t first = position_;
  std::optional<std::string> cell = try_quoted_cell(false);
  if (!cell && !quoting_.is_lenient && position_ != std::string_view::npos) {
    throw InputError(location_,
                     fmt::format("{} follows a closing quote; inside quotes, write a quote twice",
                                 quote(take_until_separator())));
  }
  if (!cell && quoting_.is_lenient) {
    position_ = first;
    cell = try_quoted_cell(true);
  }
  if (cell) {
    line_ += static_cast<int>(std::ranges::count(*cell, '\n'));
    return std::move(*cell);
  }
  position_ = first;
  return take_cell_with_stray_quote();
}

/// If it fails, it stops after the closing quote, or at `npos` if there is none.
std::optional<std::string> CsvRows::try_quoted_cell(bool has_backslashes) {
  const std::array<char, 2> marks{quoting_.quote, has_backslashes ? '\\' : quoting_.quote};
  std::string cell;
  while (true) {
    const std::size_t first = position_ + 1;
    position_ = text_.find_first_of(marks.data(), first, marks.size());
    if (position_ == std::string_view::npos) return std::nullopt;
    cell.append(text_, first, position_ - first);
    const char mark = text_[position_++];
    if (peek() == quoting_.quote || (mark == '\\' && peek() == '\\')) {
      cell += peek();
    } else if (mark == '\\') {
      cell += text_[--position_];
    } else {
      break;
    }
  }
  while (peek() == ' ' || (peek() == '\t' && separator_ != '\t')) ++position_;
  return peek() == separator_ || peek() == '\n' ? std::optional(std::move(cell)) : std::nullopt;
}

/// The cell ends at the first separator after its second quote, as in "3/4" pipe". If its line has
/// no second quote, the first is text, unless the file may have been cut short there.
std::string CsvRows::take_cell_with_stray_quote() {
  const std::size_t first = position_;
  const std::array<char, 2> marks{quoting_.quote, '\n'};
  const std::size_t next = text_.find_first_of(marks.data(), first + 1, marks.size());
  if (!quoting_.is_lenient || next == std::string_view::npos ||
      (next + 1 == text_.size() && text_[next] == '\n'))
    throw InputError(location_, "a quote is never closed; close it");
  has_stray_quote_ = true;
  if (text_[next] != '\n') position_ = next;
  take_until_separator();
  const std::string_view cell = trim(text_.substr(first, position_ - first));
  const bool is_enclosed = cell.size() > 1 && cell.ends_with(quoting_.quote);
  return std::string(is_enclosed ? cell.substr(1, cell.size() - 2) : cell);
}

}  // namespace takt
