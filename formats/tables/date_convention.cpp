#include "formats/tables/date_convention.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/date_numbers.h"
#include "formats/scanner.h"
#include "formats/tables/column_text.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Whether `cell` can be a date that does not start with its year. This saves parsing most others.
bool may_depend_on_order(std::string_view cell) {
  return cell.size() >= 5 && !is_digits(cell.substr(0, 4));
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

/// Read with the year last, the days of a month such as 26/03 would be as many years.
bool has_short_year_first(const Table& table, const std::vector<Field>& fields,
                          std::optional<Duration> near) {
  DateSpan usual;
  DateSpan year_first;
  for (DateSpan* span : {&usual, &year_first}) {
    if (near) span->add(*near);
  }
  std::optional<WrittenCell> example;
  const bool is_refuted = any_cell(table, fields, [&](const WrittenCell& cell) {
    if (!may_depend_on_order(cell.text)) return false;
    const DateReadings readings = parse_written_date(cell.text).readings;
    const auto as_usual = readings.day_first ? readings.day_first : readings.month_first;
    const WrittenDate other = parse_written_date(cell.text, DateLayout::short_year_first);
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

DateOrder find_order(const Table& table, const std::vector<Field>& fields, DateLayout layout) {
  OrderVotes sure;
  OrderVotes hints;
  std::optional<WrittenCell> either;
  for_each_cell(table, fields, [&](const WrittenCell& cell) {
    if (!may_depend_on_order(cell.text)) return;
    const WrittenDate date = parse_written_date(cell.text, layout);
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

DateConvention DateConvention::of(const Table& table, const std::vector<Field>& fields,
                                  std::optional<Duration> near) {
  DateConvention found{.order = table.settings().date_order};
  if (found.order == DateOrder::unknown && has_short_year_first(table, fields, near)) {
    found.layout = DateLayout::short_year_first;
  } else if (found.order != DateOrder::day_first && has_dotted_month_first(table, fields)) {
    found.layout = DateLayout::dotted_month_first;
  }
  if (found.order == DateOrder::unknown) found.order = find_order(table, fields, found.layout);
  return found;
}

}  // namespace takt
