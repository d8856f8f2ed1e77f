#include "node/api/shop_times.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>

#include "formats/dates.h"
#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace {

/// The Unix time of September 2001. As a shop time, it is at least 31 years.
constexpr double kEarliestUnixTime = 1e9;

/// If `digits` is a valid date of this century such as 20261230, it returns "2026-12-30".
std::optional<std::string> expand_compact_date(std::string_view digits) {
  if (digits.size() != 8 || !digits.starts_with("20")) return std::nullopt;
  std::string date =
      fmt::format("{}-{}-{}", digits.substr(0, 4), digits.substr(4, 2), digits.substr(6));
  return parse_date(date).is_date() ? std::optional(std::move(date)) : std::nullopt;
}

/// Whether a bare number was probably meant as a date.
bool is_date_as_number(std::string_view text, TimeUnit unit) {
  const std::optional<double> number = parse_number(text);
  if (!number) return false;
  if (*number >= kEarliestUnixTime || expand_compact_date(text)) return true;
  // Eight digits of seconds are a few months. In any other unit they are decades, so a year at
  // either end shows a date that is mistyped or in another order.
  return unit != TimeUnit::second && text.size() == 8 && parse_integer(text) &&
         (text.starts_with("20") || text.substr(4, 2) == "20");
}

Time read_window_edge(const DocumentNode& node, const Scenario& calendar,
                      Time (*read)(const DocumentNode&, const Scenario&)) {
  // A chart that is centred on the present may reach back before the shop began.
  const std::optional<Duration> number = parse_duration(node.text(), calendar.unit);
  if (number && *number < Duration()) return Time(*number);
  return read(with_plain_date(node, calendar), calendar);
}

}  // namespace

DocumentNode with_plain_date(DocumentNode node, const Scenario& calendar) {
  const std::string text(trim(node.text()));
  if (!is_date_as_number(text, calendar.unit)) return node;
  const std::optional<std::string> date = expand_compact_date(text);
  if (date && calendar.start && calendar.unit != TimeUnit::second) {
    node.value = *date;
    return node;
  }
  throw node.bad_value(fmt::format(
      "it looks like {}, but a bare number counts {}s from the shop's time 0. Write a date, as {}, "
      "or give the number a unit, as {}s",
      parse_number(text) >= kEarliestUnixTime ? "a Unix time or a date" : "a date",
      name_of(calendar.unit), date.value_or("2026-12-30 14:30"), text));
}

Time read_shop_due(const DocumentNode& node, const Scenario& calendar) {
  return read_due(with_plain_date(node, calendar), calendar);
}

Duration read_shop_duration(const DocumentNode& node, const Scenario& calendar) {
  if (is_date_as_number(trim(node.text()), calendar.unit))
    throw node.bad_value("it looks like a date; write a length of time with its unit, as 2h or 3d");
  return read_time(node, calendar);
}

Interval read_shop_window(const DocumentNode* from, const DocumentNode* to,
                          const Scenario& calendar) {
  const Time start =
      from == nullptr ? Time() : read_window_edge(*from, calendar, read_period_start);
  const Time end = to == nullptr ? kNever : read_window_edge(*to, calendar, read_due);
  if (from != nullptr && to != nullptr && end <= start)
    throw to->bad_value("write an end that is after the start, " + quote(from->value));
  return {std::max(start, Time()), std::max(end, Time())};
}

}  // namespace takt
