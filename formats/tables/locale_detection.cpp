#include "formats/tables/locale_detection.h"

#include <fmt/core.h>

#include <algorithm>

#include "shop/text.h"

namespace takt {
namespace {

/// A written number, split into its parts.
struct Numeral {
  std::string whole;
  std::string fraction;
  std::string_view unit;
  /// The decimal mark that this number implies, or 0 if it implies none.
  char decimal = 0;
  /// True for a number such as "1,200", where `decimal` could also separate thousands.
  bool is_ambiguous = false;

  static std::optional<Numeral> of(std::string_view cell) {
    const std::size_t end = cell.find_last_of("0123456789") + 1;
    std::string text(cell.substr(0, end));
    if (text.find_first_not_of("0123456789") == std::string::npos ||
        text.find_first_of(":/-") != std::string::npos)
      return std::nullopt;
    for (const std::string_view blank : {"\u00A0", "\u202F", "\u2019", "'"}) {
      for (std::size_t at = text.find(blank); at != std::string::npos; at = text.find(blank, at))
        text.replace(at, blank.size(), " ");
    }
    if (text.find_first_not_of("0123456789., ") != std::string::npos) return std::nullopt;
    Numeral numeral{.unit = cell.substr(end)};
    const std::size_t last = text.find_last_of("., ");
    if (text[last] != ' ' && text.find(text[last]) == last) {
      numeral.decimal = text[last];
      numeral.fraction = text.substr(last + 1);
      text.resize(last);
      numeral.is_ambiguous =
          numeral.fraction.size() == 3 && !text.empty() && text.size() <= 3 && text.front() > '0';
    }
    const std::size_t mark = text.find_first_of("., ");
    for (const std::string_view group : split(text, mark == std::string::npos ? '.' : text[mark])) {
      const bool is_first = numeral.whole.empty();
      if (group.find_first_of("., ") != std::string::npos ||
          (mark != std::string::npos &&
           (is_first ? group.size() > 3 || group.empty() : group.size() != 3)))
        return std::nullopt;
      numeral.whole += group;
    }
    if (numeral.decimal == 0 && text[mark] != ' ') numeral.decimal = text[mark] == '.' ? ',' : '.';
    return numeral;
  }
};

}  // namespace

NumberLocale::NumberLocale(const Table& table, std::initializer_list<Field> columns)
    : table_(&table), decimal_(table.settings().decimal) {
  // In a workbook, numeric cells always have a point, so they are no evidence about its text cells.
  if (decimal_ != 0 || table.separator() == 0) return;
  bool has_points = false;
  bool has_commas = false;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const Field column : columns) {
      const auto numeral = Numeral::of(table.cell(row, column));
      if (!numeral || numeral->is_ambiguous) continue;
      has_points = has_points || numeral->decimal == '.';
      has_commas = has_commas || numeral->decimal == ',';
    }
  }
  if (has_points != has_commas) decimal_ = has_points ? '.' : ',';
}

std::string NumberLocale::plain(std::size_t row, Field column, bool is_count) const {
  const std::string_view cell = table_->cell(row, column);
  const auto numeral = Numeral::of(cell);
  if (!numeral) return std::string(cell);
  bool marks_thousands = false;
  if (numeral->is_ambiguous) {
    const char separator = table_->separator();
    const bool is_usual = (separator == ',' && numeral->decimal == '.') ||
                          (separator == ';' && numeral->decimal == ',');
    if (decimal_ == 0 && !is_usual && (!is_count || numeral->fraction == "000")) {
      throw InputError(table_->location(row),
                       fmt::format("the mark in {} may be for decimals or for "
                                   "thousands; set 'decimal' to point or comma",
                                   quote(cell)));
    }
    marks_thousands = decimal_ != 0 ? decimal_ != numeral->decimal : !is_usual;
  }
  if (marks_thousands) return numeral->whole + numeral->fraction + std::string(numeral->unit);
  const bool is_whole =
      !numeral->whole.empty() && numeral->fraction.find_first_not_of('0') == std::string::npos;
  return numeral->whole + (is_whole ? "" : "." + numeral->fraction) + std::string(numeral->unit);
}

namespace {

/// The first date in a table that must have the day first, the first that must have the month
/// first, and the first that is ambiguous.
struct DateOrderEvidence {
  struct Example {
    std::size_t row;
    std::string_view cell;
  };
  std::optional<Example> day_first;
  std::optional<Example> month_first;
  std::optional<Example> either;

  void add_cell(std::size_t row, std::string_view cell) {
    if (cell.size() < 5 ||
        cell.substr(0, 4).find_first_not_of("0123456789") == std::string_view::npos)
      return;
    const DateReadings readings = parse_date(cell);
    if (readings.is_ambiguous() && !either) either = {row, cell};
    if (readings.day_first && !readings.month_first && !day_first) day_first = {row, cell};
    if (readings.month_first && !readings.day_first && !month_first) month_first = {row, cell};
  }
};

}  // namespace

DateOrder find_date_order(const Table& table, std::initializer_list<Field> columns) {
  if (table.settings().date_order != DateOrder::unknown) return table.settings().date_order;
  DateOrderEvidence evidence;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const Field column : columns) evidence.add_cell(row, table.cell(row, column));
  }
  const auto& [day_first, month_first, either] = evidence;
  if (day_first && month_first) {
    throw InputError(
        table.location(month_first->row),
        fmt::format(
            "{} has the month first, but {} in line {} has the day first; write all dates one way",
            quote(month_first->cell), quote(day_first->cell), table.line(day_first->row)));
  }
  if (day_first || month_first) return day_first ? DateOrder::day_first : DateOrder::month_first;
  if (!either) return DateOrder::unknown;
  throw InputError(
      table.location(either->row),
      fmt::format("the dates are ambiguous: in {} and all the others, the day or the month could "
                  "be first; set 'date_order', or --date-order, to day-first or month-first",
                  quote(either->cell)));
}

}  // namespace takt
