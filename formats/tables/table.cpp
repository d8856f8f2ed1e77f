#include "formats/tables/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "formats/tables/code_pages.h"
#include "formats/tables/csv.h"
#include "formats/tables/workbook.h"
#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr std::size_t kMaxRowsAboveHeader = 100;

/// Converts "Order No." to "orderno". A remark in brackets is dropped.
std::string normalize_heading(std::string_view heading) {
  std::string normalized =
      lower_case(heading.substr(0, std::max<std::size_t>(heading.find_first_of("(["), 1)));
  for (std::size_t at = normalized.find("\u00A0"); at != std::string::npos;
       at = normalized.find("\u00A0", at))
    normalized.replace(at, 2, "  ");
  std::erase_if(normalized, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; });
  return normalized;
}

/// Whether `normalized` is one of `headings` with two neighbouring letters swapped, or a long one
/// with a letter missing or added. A replaced letter does not count, because it may give another
/// real word, as with "date" and "late".
bool is_misspelling(const std::string& normalized, std::string_view headings) {
  constexpr std::size_t kMinLongHeading = 7;
  return std::ranges::any_of(split(headings, ' '), [&](std::string_view usual) {
    const auto [in_written, in_usual] = std::ranges::mismatch(normalized, usual);
    const std::string_view a(in_written, normalized.end());
    const std::string_view b(in_usual, usual.end());
    if (a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0] && a.substr(2) == b.substr(2))
      return true;
    return usual.size() >= kMinLongHeading && !a.empty() && !b.empty() &&
           (a.substr(1) == b || b.substr(1) == a);
  });
}

/// Returns the rows in which the header may be. It stops at a row that this separator cannot parse.
Sheet first_rows(std::string_view text, char separator, const std::string& path) {
  Sheet top(path);
  CsvRows rows(text, separator, path);
  for (std::size_t tried = 0; tried <= kMaxRowsAboveHeader; ++tried) {
    try {
      if (!rows.next()) break;
    } catch (const InputError&) {
      break;
    }
    top.add(rows.cells(), rows.location().line);
  }
  return top;
}

}  // namespace

SheetSettings SheetSettings::read(const DocumentNode* node, DateOrder date_order) {
  SheetSettings settings{.date_order = date_order};
  if (node == nullptr) return settings;
  const Fields fields(*node, "the spreadsheet's settings",
                      {"sheet", "encoding", "decimal", "columns"});
  if (const DocumentNode* sheet = fields.find("sheet")) settings.sheet = sheet->text();
  if (const DocumentNode* encoding = fields.find("encoding")) {
    settings.encoding = encoding->text();
    if (settings.encoding.find('/') != std::string::npos)
      throw encoding->bad_value("write a name such as windows-1251");
  }
  if (const DocumentNode* mark = fields.find("decimal"))
    settings.decimal = read_word(*mark, {"point", "comma"}) == 0 ? '.' : ',';
  if (const DocumentNode* columns = fields.find("columns")) {
    for (const DocumentNode& entry : columns->entries()) settings.columns[entry.key] = entry.text();
  }
  return settings;
}

Table::Table(std::string_view bytes, const std::string& path, std::span<const Column> columns,
             SheetSettings settings, const std::vector<std::string>& expected,
             std::vector<std::string>& notes)
    : columns_(columns),
      settings_(std::move(settings)),
      notes_(&notes),
      sheet_(path),
      positions_(columns.size()) {
  std::vector<std::string> keys(columns.size());
  std::ranges::transform(columns, keys.begin(), &Column::key);
  for (const auto& [key, heading] : settings_.columns) {
    if (std::ranges::count(keys, key) == 0) throw unknown_name({path}, "column key", key, keys);
  }
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError({path},
                     "this is an old .xls workbook, or one with a password; save it as a plain "
                     ".xlsx, or as CSV");
  if (bytes.starts_with("PK\x03\x04")) {
    read_workbook(bytes, path);
  } else {
    read_text(decode_any_text(bytes, path, settings_.encoding, expected, notes), path);
  }
  if (sheet_.rows() == 0) throw InputError({path}, "the file is empty; it needs a row of headings");
  check_header();
  check_widths();
}

Table::Positions Table::match(const Sheet& sheet, std::size_t row) const {
  std::vector<std::string> candidates;
  candidates.reserve(sheet.width(row));
  for (std::size_t position = 0; position < sheet.width(row); ++position)
    candidates.push_back(normalize_heading(sheet.cell(row, position)));
  Positions positions(columns_.size());
  const auto claim = [&](std::size_t column, const std::string& normalized) {
    const auto found = std::ranges::find(candidates, normalized);
    if (positions[column] || found == candidates.end() || normalized.empty()) return;
    positions[column] = found - candidates.begin();
    found->clear();
  };
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    const auto named = settings_.columns.find(columns_[column].key);
    if (named != settings_.columns.end()) claim(column, normalize_heading(named->second));
  }
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    if (settings_.columns.contains(columns_[column].key)) continue;
    for (const std::string_view heading : split(columns_[column].headings, ' '))
      claim(column, std::string(heading));
  }
  return positions;
}

bool Table::find_better_header(const Sheet& sheet) {
  bool is_better = false;
  for (std::size_t row = 0;
       row < std::min(sheet.rows(), kMaxRowsAboveHeader + 1) && !has_required_columns(); ++row) {
    Positions positions = match(sheet, row);
    int score = 0;
    for (std::size_t column = 0; column < positions.size(); ++column) {
      if (positions[column]) score += columns_[column].is_required ? 100 : 1;
    }
    if (score <= score_) continue;
    score_ = score;
    header_ = row;
    positions_ = std::move(positions);
    is_better = true;
  }
  return is_better;
}

bool Table::has_required_columns() const {
  return score_ / 100 == std::ranges::count_if(columns_, &Column::is_required) && score_ > 0;
}

void Table::read_workbook(std::string_view bytes, const std::string& path) {
  Workbook book(bytes, path);
  const std::vector<std::string> names = book.sheet_names();
  if (!settings_.sheet.empty() && std::ranges::count(names, settings_.sheet) == 0)
    throw unknown_name({path}, "sheet", settings_.sheet, names);
  for (std::size_t position = 0; position < names.size() && !has_required_columns(); ++position) {
    if (!settings_.sheet.empty() && names[position] != settings_.sheet) continue;
    Sheet sheet = book.sheet(position);
    if (find_better_header(sheet)) sheet_ = std::move(sheet);
  }
  if (names.size() > 1 && settings_.sheet.empty())
    note("only this sheet is read; set 'sheet' to read another");
}

void Table::read_text(std::string_view text, const std::string& path) {
  std::string separators = ",;\t|";
  const std::string first = lower_case(text.substr(text.starts_with('"') ? 1 : 0, 5));
  if (first.size() == 5 && first.starts_with("sep=") && first.back() != '\n')
    separators = first.back();
  separator_ = separators.front();
  for (const char separator : separators) {
    if (find_better_header(first_rows(text, separator, path))) separator_ = separator;
  }
  for (CsvRows rows(text, separator_, path); rows.next();)
    sheet_.add(rows.cells(), rows.location().line);
}

void Table::check_unused(std::string_view written) const {
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    if (has(column) && lower_case(heading(column)) == lower_case(written))
      throw InputError(header_location(),
                       fmt::format("the column {} is repeated; remove one", quote(written)));
    if (has(column) || !is_misspelling(normalize_heading(written), columns_[column].headings))
      continue;
    throw InputError(
        header_location(),
        fmt::format("unknown column {}; did you mean '{}'? Rename it, or name it in 'columns'",
                    quote(written), columns_[column].key));
  }
}

void Table::check_header() const {
  std::string ignored;
  for (std::size_t position = 0; position < sheet_.width(header_); ++position) {
    const std::string_view written = sheet_.cell(header_, position);
    if (written.empty() || std::ranges::count(positions_, position) > 0) continue;
    if (ignored.size() < 1000) ignored += (ignored.empty() ? "" : ", ") + quote(written);
    check_unused(written);
  }
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    const auto named = settings_.columns.find(columns_[column].key);
    if (has(column) || (!columns_[column].is_required && named == settings_.columns.end()))
      continue;
    throw InputError(header_location(),
                     fmt::format("there is no column for '{0}'{1}; name its heading in 'columns', "
                                 "or with --column {0}=HEADING",
                                 columns_[column].key, ignored.empty() ? "" : " among " + ignored));
  }
  if (!ignored.empty()) note("these columns are not used: " + ignored);
}

/// A row that is too wide or too narrow may have its cells under the wrong headings.
void Table::check_widths() const {
  const std::size_t width = sheet_.width(header_);
  const std::size_t needed = std::ranges::max(positions_).value_or(0) + 1;
  for (std::size_t row = header_ + 1; separator_ != 0 && row < sheet_.rows(); ++row) {
    std::size_t filled = sheet_.width(row);
    while (filled > width && sheet_.cell(row, filled - 1).empty()) --filled;
    if (needed <= filled && filled <= width) continue;
    throw InputError(sheet_.location(row),
                     fmt::format("this row has {} cells under {} headings; give each column a "
                                 "cell, and put quotes around any cell that contains the separator",
                                 filled, width));
  }
}

}  // namespace takt
