#include "formats/tables/locale_detection.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <utility>

#include "formats/dates.h"
#include "formats/scanner.h"
#include "formats/tables/column_text.h"
#include "formats/tables/row_tally.h"
#include "shop/text.h"

namespace takt {
namespace {

bool holds_quantities(Field field) {
  return field == Field::quantity || field == Field::open_quantity ||
         field == Field::made_quantity || field == Field::scrap_quantity;
}

bool holds_costs(Field field) {
  return field == Field::early_cost || field == Field::late_cost || field == Field::reject_cost;
}

struct MarkEvidence {
  bool has_points = false;
  bool has_commas = false;

  void add(const WrittenNumber& number, const Table& table) {
    // A workbook's numeric cells always have a point, so they say nothing about its text cells.
    const bool may_be_numeric = table.separator() == 0 && !number.has_groups;
    has_points = has_points || (number.decimal == '.' && !may_be_numeric);
    has_commas = has_commas || number.decimal == ',';
  }
  bool is_empty() const { return !has_points && !has_commas; }
  char mark() const {
    if (has_points == has_commas) return 0;
    return has_points ? '.' : ',';
  }
};

/// Other columns may hold codes such as 10.20, so only a cell such as 1.200,50 or 0,000 counts.
MarkEvidence marks_in_all_columns(const Table& table) {
  MarkEvidence evidence;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::size_t at = table.sheet_row(row);
    for (std::size_t column = 0; column < table.sheet().width(at); ++column) {
      const std::string_view cell = table.sheet().cell(at, column);
      if (cell.find_first_of(".,") == std::string_view::npos) continue;
      const auto number = WrittenNumber::of(cell);
      if (number && !number->fraction.empty() && (number->has_groups || number->whole == "0"))
        evidence.add(*number, table);
    }
  }
  return evidence;
}

/// A workbook shows 120 minutes as "02:00".
std::optional<std::string> as_seconds(std::string_view elapsed) {
  const std::vector<std::string_view> parts = split(elapsed, ':');
  const auto hours = parse_duration(parts.front(), TimeUnit::hour);
  const auto rest = parse_time_of_day("0" + std::string(elapsed.substr(parts.front().size())));
  if (!hours || !rest) return std::nullopt;
  return format_duration(*hours + *rest, TimeUnit::second) + "s";
}

}  // namespace

NumberLocale::NumberLocale(const Table& table, const std::vector<Field>& fields)
    : table_(&table), decimal_(table.settings().decimal) {
  MarkEvidence evidence;
  std::optional<WrittenCell> ambiguous;
  bool has_units = false;
  for_each_cell(table, fields, [&](const WrittenCell& cell) {
    if (is_digits(cell.text)) {
      if (cell.text != "0" && std::ranges::count(with_bare_numbers_, cell.field) == 0)
        with_bare_numbers_.push_back(cell.field);
    } else if (const auto number = WrittenNumber::of(cell.text)) {
      has_units = has_units || number->has_measure();
      if (!number->is_ambiguous) evidence.add(*number, table);
      if (number->is_ambiguous && !ambiguous) ambiguous = cell;
    }
  });
  if (has_units) check_units(fields);
  if (decimal_ != 0 || !ambiguous) return;
  decimal_ = evidence.mark();
  if (decimal_ != 0) return;
  if (evidence.is_empty()) decimal_ = marks_in_all_columns(table).mark();
  const WrittenNumber first = WrittenNumber::of(ambiguous->text).value_or(WrittenNumber());
  if (const char mark = decimal_mark_of(first, ambiguous->field); mark != 0) {
    table.note(fmt::format(
        "{} in line {} is read as {}, and such numbers likewise; set 'decimal' to point or comma "
        "to change that",
        quote(ambiguous->text), table.line(ambiguous->row), first.plain(mark)));
  }
}

void NumberLocale::check_units(const std::vector<Field>& fields) const {
  std::unordered_map<std::string_view, std::string> units;
  RowTally measured;
  std::optional<std::size_t> last_row;
  for_each_cell(*table_, fields, [&](const WrittenCell& cell) {
    const auto number = holds_quantities(cell.field) ? WrittenNumber::of(cell.text) : std::nullopt;
    if (!number || !number->has_measure()) return;
    if (std::exchange(last_row, cell.row) != cell.row) measured.add(cell.row, cell.field);
    const std::string_view product = written_cell(*table_, cell.row, Field::product);
    const std::string& unit = units.try_emplace(product, number->unit).first->second;
    if (unit == number->unit || product.empty()) return;
    throw InputError(table_->location(cell.row),
                     fmt::format("{} is not in {}, as other quantities of {} are; write them all "
                                 "in one unit",
                                 quote(cell.text), quote(unit), quote(product)));
  });
  if (measured) {
    table_->note(
        fmt::format("the units of quantities are not converted, so a product's times are "
                    "for one such unit ({})",
                    measured.text(*table_)));
  }
}

char NumberLocale::decimal_mark_of(const WrittenNumber& number, Field field) const {
  if (!number.is_ambiguous) return number.decimal;
  if (decimal_ != 0) return decimal_;
  const char separator = table_->separator();
  const char other_mark = number.decimal == '.' ? ',' : '.';
  // As a decimal, 1.200 would be a fraction of a piece, whereas 1.000 is whole either way.
  const bool may_be_thousands = holds_quantities(field) && number.fraction != "000";
  if (may_be_thousands && number.has_pieces()) return other_mark;
  if (separator != (number.decimal == '.' ? ',' : ';')) return may_be_thousands ? other_mark : '\0';
  // This is the usual decimal mark with that separator. But a column that writes 25, and not
  // 25.000, would hardly write 1.200 for 1.2.
  const bool is_doubtful = may_be_thousands && number.fraction.ends_with('0') &&
                           std::ranges::count(with_bare_numbers_, field) > 0;
  return is_doubtful ? '\0' : number.decimal;
}

std::string NumberLocale::plain(std::size_t row, Field field) const {
  const std::string_view cell = table_->cell(row, field);
  if (cell.empty() || is_digits(cell)) return std::string(cell);
  if ((field == Field::arrival || field == Field::due) &&
      table_->has_mark(row, field, CellMark::elapsed))
    return as_seconds(cell).value_or(std::string(cell));
  const auto number = WrittenNumber::of(cell);
  if (!number) return std::string(cell);
  const char mark = decimal_mark_of(*number, field);
  if (number->is_ambiguous && mark == 0) {
    throw InputError(table_->location(row),
                     fmt::format("the mark in {} may be for decimals or for thousands; set "
                                 "'decimal', or --decimal, to point or comma",
                                 quote(cell)));
  }
  const bool drops_unit = holds_quantities(field) ? number->has_pieces() || number->has_measure()
                                                  : holds_costs(field) && number->has_currency();
  return number->plain(mark) + (drops_unit ? "" : number->unit);
}

void check_ids(const Table& table, Field field) {
  RowTally rounded;
  for_each_cell(table, {field}, [&](const WrittenCell& cell) {
    const std::size_t plus = cell.text.find('+');
    if (plus == std::string_view::npos) return;
    const auto number = WrittenNumber::of(cell.text);
    if (number && number->unit.empty() && number->exponent.starts_with("e+"))
      rounded.add(cell.row, field);
  });
  if (!rounded) return;
  table.warn(fmt::format(
      "a spreadsheet has rounded the ids under {}, so different ones may have become the same "
      "({}); export the file again, with that column as text",
      quote(table.heading(field)), rounded.text(table)));
}

}  // namespace takt
