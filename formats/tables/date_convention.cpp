#include "formats/tables/date_convention.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "formats/date_numbers.h"
#include "formats/scanner.h"
#include "formats/tables/column_text.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Whether `cell` can be a date that does not start with its year. This saves parsing most others.
bool may_depend_on_order(std::string_view cell) {
  return is_digits(cell) ? cell.size() >= 6 : !is_digits(cell.substr(0, 4));
}

struct DateSpan {
  Duration first = kNever.since_zero();
  Duration last = -kNever.since_zero();

  void add(Duration date) {
    first = std::min(first, date);
    last = std::max(last, date);
  }
  Duration length() const { return last - first; }
};

/// A list's plain numbers may be durations, so each must give a date within two years of `near`.
bool has_unmarked_dates(const Table& table, Field field, std::optional<Duration> near) {
  if (table.kind() != TableKind::log && !near) return false;
  const auto is_likely = [&](const std::optional<Date>& date) {
    return date && (!near || (date->since_1970 - *near).abs() < kDay * 730);
  };
  std::optional<WrittenCell> example;
  const bool is_refuted = any_cell(table, {field}, [&](const WrittenCell& cell) {
    if (cell.text.find_first_not_of('0') == std::string_view::npos || is_null_date(cell.text) ||
        is_missing_value(cell.text))
      return false;
    const std::string marked = with_date_marks(cell.text).value_or("");
    const DateReadings usual = parse_date(marked);
    if (!example) example = cell;
    return !is_likely(usual.day_first) && !is_likely(usual.month_first) &&
           !is_likely(parse_written_date(marked, DateLayout::short_year_first).readings.day_first);
  });
  if (is_refuted || !example) return false;
  table.note(fmt::format("the numbers under {} are read as dates, {} as {}{}",
                         quote(table.heading(field)), example->text,
                         with_date_marks(example->text).value_or(""),
                         near ? "; if they are times, give one a unit" : ""));
  return true;
}

/// Read with the year last, the days of a month such as 26/03 would be as many years.
bool has_short_year_first(const Table& table, const std::vector<Field>& fields,
                          const DateConvention& found, std::optional<Duration> near) {
  DateSpan usual;
  DateSpan year_first;
  for (DateSpan* span : {&usual, &year_first}) {
    if (near) span->add(*near);
  }
  std::optional<WrittenCell> example;
  const bool is_refuted = any_cell(table, fields, [&](const WrittenCell& cell) {
    if (!may_depend_on_order(cell.text)) return false;
    const DateReadings readings = found.parse(cell.text, cell.field).readings;
    const auto as_usual = readings.day_first ? readings.day_first : readings.month_first;
    const WrittenDate other = found.parse(cell.text, cell.field, DateLayout::short_year_first);
    if (!other.has_layout || !other.readings.day_first) return as_usual.has_value();
    if (as_usual) usual.add(as_usual->since_1970);
    year_first.add(other.readings.day_first->since_1970);
    if (!example) example = cell;
    return false;
  });
  const Duration unlikely = kDay * 365 * (near ? 4 : 1);
  if (is_refuted || !example || usual.length() < unlikely ||
      year_first.length() > usual.length() / 8)
    return false;
  table.note(fmt::format(
      "dates such as {} in line {} are read with the year first, because they would otherwise be "
      "years apart; set 'date_order' if the year is last",
      quote(example->text), table.line(example->row)));
  return true;
}

/// With dots the day is first, unless dates such as 03.13.2026 say otherwise. One of them may be a
/// mistake, so it takes two days, or the setting.
bool has_dotted_month_first(const Table& table, const std::vector<Field>& fields) {
  const DateOrder setting = table.settings().date_order;
  std::optional<WrittenCell> example;
  Duration example_day;
  bool is_sure = false;
  const bool is_refuted = any_cell(table, fields, [&](const WrittenCell& cell) {
    if (!may_depend_on_order(cell.text) || cell.text.find('.') > 2) return false;
    const auto other = parse_written_date(cell.text, DateLayout::dotted_month_first).readings;
    if (parse_written_date(cell.text).readings.is_date()) return !other.is_date();
    if (!other.day_first) return false;
    if (!example) example_day = other.day_first->since_1970;
    if (!example) example = cell;
    is_sure = is_sure || setting == DateOrder::month_first ||
              (other.day_first->since_1970 - example_day).abs() >= kDay;
    return false;
  });
  if (is_refuted || !example) return false;
  if (is_sure) {
    table.note(fmt::format("dates with dots are read with the month first, as {} in line {} shows",
                           quote(example->text), table.line(example->row)));
  } else {
    table.warn(fmt::format(
        "{} in line {} is a date only if the month is first; if that holds for all dates with "
        "dots, set 'date_order' to month-first",
        quote(example->text), table.line(example->row)));
  }
  return is_sure;
}

/// The first cell that speaks for each order.
struct OrderVotes {
  std::optional<WrittenCell> day_first;
  std::optional<WrittenCell> month_first;

  void add(DateOrder order, const WrittenCell& cell) {
    if (order == DateOrder::day_first && !day_first) day_first = cell;
    if (order == DateOrder::month_first && !month_first) month_first = cell;
  }
  DateOrder winner() const {
    if (day_first.has_value() == month_first.has_value()) return DateOrder::unknown;
    return day_first ? DateOrder::day_first : DateOrder::month_first;
  }
};

DateOrder only_order_of(const DateReadings& readings) {
  if (readings.day_first.has_value() == readings.month_first.has_value()) return DateOrder::unknown;
  return readings.day_first ? DateOrder::day_first : DateOrder::month_first;
}

/// One program wrote all the columns, so the dates of an unused one count too. A code such as
/// 13-10-20 has no year of four digits.
void add_votes_of_all_columns(const Table& table, OrderVotes& votes) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::size_t at = table.sheet_row(row);
    for (std::size_t column = 0; column < table.sheet().width(at); ++column) {
      const std::string_view cell = table.sheet().cell(at, column);
      const std::size_t year = std::min(cell.find("/20", 3), cell.find("-20", 3));
      if (year <= 5 && cell.size() >= year + 5 && is_digits(cell.substr(year + 1, 4)))
        votes.add(only_order_of(parse_date(cell)), {.row = row, .text = cell});
    }
  }
}

DateOrder find_order(const Table& table, const std::vector<Field>& fields,
                     const DateConvention& found, bool has_near) {
  OrderVotes sure;
  OrderVotes hints;
  std::optional<WrittenCell> either;
  for_each_cell(table, fields, [&](const WrittenCell& cell) {
    if (!may_depend_on_order(cell.text)) return;
    WrittenDate date = found.parse(cell.text, cell.field);
    // The year 2000 has every day, and is only there to show the order.
    if (has_near && !date.readings.is_date() && std::ranges::count(cell.text, '/') == 1)
      date.readings = parse_date(with_year(cell.text, 2000).value_or(""));
    if (date.readings.is_ambiguous() && !either) either = cell;
    hints.add(date.order_by_weekday, cell);
    // A program may write its 12/31/9999 in a fixed way.
    if (const auto only = date.readings.in(DateOrder::unknown))
      (is_modern(*only) ? sure : hints).add(only_order_of(date.readings), cell);
  });
  if (sure.day_first && sure.month_first) {
    throw InputError(
        table.location(sure.month_first->row),
        fmt::format(
            "{} has the month first, but {} in line {} has the day first; write all dates one way",
            quote(sure.month_first->text), quote(sure.day_first->text),
            table.line(sure.day_first->row)));
  }
  if (sure.winner() != DateOrder::unknown || !either) return sure.winner();
  if (!hints.day_first && !hints.month_first) add_votes_of_all_columns(table, hints);
  if (hints.winner() == DateOrder::unknown) {
    throw InputError(
        table.location(either->row),
        fmt::format("the dates are ambiguous: in {} and all the others, the day or the month could "
                    "be first; set 'date_order', or --date-order, to day-first or month-first",
                    quote(either->text)));
  }
  const WrittenCell hint = hints.day_first.value_or(hints.month_first.value_or(WrittenCell()));
  table.note(fmt::format(
      "dates are read with the {} first, as {} in line {} shows; set 'date_order' to change that",
      hints.day_first ? "day" : "month", quote(hint.text), table.line(hint.row)));
  return hints.winner();
}

}  // namespace

WrittenDate DateConvention::parse(std::string_view cell, Field field, DateLayout in_layout) const {
  const auto marked =
      std::ranges::count(unmarked, field) > 0 ? with_date_marks(cell) : std::nullopt;
  return parse_written_date(marked ? *marked : cell, in_layout);
}

DateConvention DateConvention::of(const Table& table, const std::vector<Field>& fields,
                                  std::optional<Duration> near) {
  DateConvention found{.order = table.settings().date_order};
  for (const Field field : fields) {
    if (has_unmarked_dates(table, field, near)) found.unmarked.push_back(field);
  }
  if (found.order == DateOrder::unknown && has_short_year_first(table, fields, found, near)) {
    found.layout = DateLayout::short_year_first;
  } else if (found.order != DateOrder::day_first && has_dotted_month_first(table, fields)) {
    found.layout = DateLayout::dotted_month_first;
  }
  if (found.order == DateOrder::unknown)
    found.order = find_order(table, fields, found, near.has_value());
  return found;
}

}  // namespace takt
