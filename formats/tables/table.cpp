#include "formats/tables/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/columns/column_rules.h"
#include "formats/columns/unused_columns.h"
#include "formats/sheets/code_pages.h"
#include "formats/sheets/text_sheet.h"
#include "formats/sheets/unpacker.h"
#include "formats/tables/data_rows.h"
#include "formats/tables/locale_detection.h"
#include "formats/tables/row_widths.h"
#include "formats/values.h"
#include "formats/workbooks/workbook.h"
#include "shop/text.h"

namespace takt {

Table::Table(std::string_view bytes, const std::string& path, TableKind kind,
             SheetSettings settings, const std::vector<std::string>& products,
             std::vector<std::string>& notes)
    : kind_(kind), settings_(std::move(settings)), notes_(&notes), sheet_(path) {
  check_keys();
  const std::optional<std::string> unpacked = unpack(bytes, path);
  if (unpacked) bytes = *unpacked;
  if (!read_workbook(bytes, products))
    read_text(decode_any_text(bytes, path, settings_.encoding, products, notes));
  select_rows_and_columns(products);
}

Table::Table(Sheet sheet, TableKind kind, SheetSettings settings, std::vector<std::string>& notes)
    : kind_(kind), settings_(std::move(settings)), notes_(&notes), sheet_(std::move(sheet)) {
  check_keys();
  header_ = TableHeader::of(sheet_, kind_, settings_);
  select_rows_and_columns({});
}

void Table::check_keys() const {
  std::vector<std::string> keys;
  for (const Field field : fields_of(kind_)) keys.emplace_back(key_of(field, kind_));
  for (const auto& [key, heading] : settings_.columns) {
    if (std::ranges::count(keys, key) == 0)
      throw unknown_name({sheet_.source()}, "column key", key, keys);
  }
}

bool Table::read_workbook(std::string_view bytes, const std::vector<std::string>& products) {
  const std::string path = sheet_.source();
  std::vector<WorkbookTab> tabs = open_workbook(bytes, path, settings_.encoding, products, *notes_);
  if (tabs.empty()) return false;
  std::vector<std::string> names(tabs.size());
  std::ranges::transform(tabs, names.begin(), &WorkbookTab::name);
  if (!settings_.sheet.empty() && std::ranges::count(names, settings_.sheet) == 0)
    throw unknown_name({path}, "sheet", settings_.sheet, names);
  for (WorkbookTab& tab : tabs) {
    if (!settings_.sheet.empty() && tab.name != settings_.sheet) continue;
    Sheet sheet = tab.read();
    TableHeader header = TableHeader::of(sheet, kind_, settings_);
    if (!header.is_better_than(header_) || (header_.is_convincing() && !header.suits_first_release))
      continue;
    sheet_ = std::move(sheet);
    header_ = std::move(header);
    if (header_.suits_first_release) break;
  }
  if (names.size() > 1 && settings_.sheet.empty())
    note("only this sheet is read; set 'sheet' to read another");
  return true;
}

void Table::read_text(std::string_view text) {
  const std::string path = sheet_.source();
  const std::string separators = separators_to_try(text);
  separator_ = separators.front();
  for (const char separator : separators) {
    // A header of two rows may be followed by the rows of a template.
    const Sheet top = first_text_rows(text, separator, path, kMaxRowsAboveHeader + 10);
    TableHeader header = TableHeader::of(top, kind_, settings_);
    if (!header.is_better_than(header_)) continue;
    header_ = std::move(header);
    separator_ = separator;
    if (header_.is_convincing()) break;
  }
  sheet_ = read_text_sheet(text, separator_, path);
}

void Table::select_rows_and_columns(const std::vector<std::string>& products) {
  if (header_.last_row >= sheet_.rows() || header_.score < 0)
    throw InputError({sheet_.source()}, "the file is empty; it needs a row of headings");
  for (const std::string& text : sheet_.notes()) note(text);
  list_rows();
  // The data rows are found by their columns, and the columns by their data, so there are two
  // rounds.
  SheetColumns columns(sheet_, rows_, header_.headings.size(), products, settings_);
  choice_ = choose_columns(header_, columns, kind_, settings_);
  refuse_misspelled_headings(header_, choice_, kind_, settings_, header_location());
  check_required_columns();
  if (std::vector<std::uint32_t> kept = find_data_rows(*this, products);
      kept.size() < rows_.size()) {
    for (std::uint32_t& row : kept) row = rows_[row];
    rows_ = std::move(kept);
    columns = SheetColumns(sheet_, rows_, header_.headings.size(), products, settings_);
    if (!rows_.empty()) choice_ = choose_columns(header_, columns, kind_, settings_);
    check_required_columns();
  }
  if (!has(Field::order)) check_for_id(columns);
  if (separator_ != 0) check_row_widths(*this, header_, columns);
  if (!choice_.ambiguity.empty()) throw InputError(header_location(), choice_.ambiguity);

  for (const std::string& text : choice_.notes) note(text);
  if (const std::string unused = list_unused_columns(header_, choice_); !unused.empty())
    note("these columns are not used: " + unused);
  for (const std::string& text : choice_.warnings) warn(text);
  for (const std::string& text :
       warn_of_unused_columns(header_, columns, choice_, kind_, settings_))
    warn(text);
  warn_of_errors();
  for (const Field field : {Field::order, Field::product}) check_ids(*this, field);
}

/// Lists the rows below the header, with or without the hidden ones.
void Table::list_rows() {
  std::size_t hidden = 0;
  int first_line = 0;
  for (std::size_t row = header_.last_row + 1; row < sheet_.rows(); ++row) {
    if (sheet_.is_hidden(row) && hidden++ == 0) first_line = sheet_.line(row);
    if (!sheet_.is_hidden(row) || !settings_.skips_hidden_rows)
      rows_.push_back(static_cast<std::uint32_t>(row));
  }
  if (hidden == 0 || (settings_.is_hidden_rows_set && !settings_.skips_hidden_rows)) return;
  note(fmt::format("{} hidden {}{} (first in line {}){}", hidden,
                   hidden == 1 ? "row is" : "rows are",
                   settings_.skips_hidden_rows ? " left out" : " read", first_line,
                   settings_.skips_hidden_rows
                       ? ""
                       : "; to leave such rows out, set 'hidden_rows', or --hidden-rows, to skip"));
}

InputError Table::no_column_for(Field field, std::string_view more) const {
  const std::string unused = list_unused_columns(header_, choice_);
  return {header_location(),
          fmt::format("there is no column for '{}'{}; name its heading {}{}", key_of(field, kind_),
                      unused.empty() ? "" : " among " + unused, how_to_name(field, kind_), more)};
}

void Table::check_required_columns() const {
  const Field required = kind_ == TableKind::log ? Field::order : Field::product;
  if (!has(required)) throw no_column_for(required);
  for (const Field field : fields_of(kind_)) {
    const auto named = settings_.columns.find(key_of(field, kind_));
    if (named != settings_.columns.end() && named->second != "none" && !header_.find(named->second))
      throw no_column_for(field);
  }
}

/// A list may have no ids, but not if it has nothing but products, or a column that may hold them.
void Table::check_for_id(const SheetColumns& columns) const {
  if (settings_.columns.contains("id")) return;
  bool is_doubtful =
      std::ranges::count_if(fields_of(kind_), [&](Field field) { return has(field); }) < 2;
  for (std::size_t column = 0; column < header_.headings.size() && !is_doubtful; ++column) {
    const ColumnContent& content = columns.content(column);
    const Heading& heading = header_.headings[column];
    is_doubtful = heading.meanings.empty() && !choice_.uses(column) && content.filled > 0 &&
                  !content.mostly(content.dates) && !is_unrelated_heading(heading.text) &&
                  columns.is_unique(column);
  }
  if (is_doubtful)
    throw no_column_for(Field::order, "; if the list has no ids, give the heading 'none'");
}

/// A log may have gaps, and an order can do without its priority.
bool Table::tolerates_errors(Field field) const {
  return kind_ == TableKind::log || field == Field::status || field == Field::priority;
}

void Table::warn_of_errors() const {
  for (const Field field : fields_of(kind_)) {
    if (separator_ != 0 || !has(field) || !tolerates_errors(field)) continue;
    std::size_t errors = 0;
    int first_line = 0;
    for (std::size_t row = 0; row < rows(); ++row) {
      if (has_mark(row, field, CellMark::error) && errors++ == 0) first_line = line(row);
    }
    if (errors > 0)
      warn(
          fmt::format("the column {} shows an error in {} row{}, which counts as an empty cell "
                      "(first in line {})",
                      quote(heading(field)), errors, errors == 1 ? "" : "s", first_line));
  }
}

std::string_view Table::unreadable_cell(std::size_t sheet_row, Field field) const {
  const std::size_t column = choice_[field].value_or(0);
  if (!tolerates_errors(field) || sheet_.has_mark(sheet_row, column, CellMark::uncalculated))
    sheet_.check_value(sheet_row, column);
  return {};
}

}  // namespace takt
