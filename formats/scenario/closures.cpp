#include "formats/scenario/closures.h"

#include <fmt/core.h>

#include "formats/dates.h"
#include "formats/values.h"
#include "formats/zone.h"
#include "shop/text.h"

namespace takt {
namespace {

void require_whole_day(const DocumentNode& node, const Scenario& scenario) {
  const DateReadings readings = parse_date(node.text());
  if (!readings.is_date()) {
    throw node.error(
        fmt::format("the holiday {} is not a date; write a real one, as 2026-12-24, or several "
                    "days as {{from: 2026-12-28, to: 2027-01-01}}",
                    quote(node.value)));
  }
  if (const auto date = readings.in(scenario.date_order); date && date->has_time) {
    throw node.error(
        fmt::format("the holiday {} has a time of day; write the date alone, or close part of a "
                    "day with each machine's 'maintenance'",
                    quote(node.value)));
  }
}

Interval read_closed_span(const DocumentNode& from, const DocumentNode& to,
                          const Scenario& scenario) {
  const Interval span{read_period_start(from, scenario), read_due(to, scenario)};
  if (span.from < span.to) return span;
  throw to.bad_value(fmt::format("write an end that is after 'from', {}", quote(from.value)));
}

}  // namespace

std::vector<Interval> read_holidays(const DocumentNode& node, const Scenario& scenario) {
  std::vector<Interval> holidays;
  for (const DocumentNode& item : node.items()) {
    const DocumentNode* first = &item;
    const DocumentNode* last = &item;
    if (item.is_map()) {
      const Fields fields(item, "a holiday", {"from", "to"});
      first = &fields["from"];
      last = &fields["to"];
    }
    require_whole_day(*first, scenario);
    require_whole_day(*last, scenario);
    holidays.push_back(read_closed_span(*first, *last, scenario));
  }
  return holidays;
}

std::vector<Interval> read_maintenance(const DocumentNode& node, const Scenario& scenario) {
  std::vector<Interval> spans;
  for (const DocumentNode& item : node.items()) {
    if (!item.is_map()) {
      throw item.bad_value("write maintenance as {from: 2026-03-10 08:00, to: 2026-03-10 12:00}");
    }
    const Fields fields(item, "maintenance", {"from", "to"});
    const DocumentNode& from = fields["from"];
    spans.push_back(read_closed_span(from, fields["to"], scenario));
  }
  return spans;
}

HolidayDates dates_of_holiday(Interval holiday, const Scenario& scenario) {
  const auto date_at = [&](Time time) {
    return format_date(Date{wall_clock_after(scenario, time)});
  };
  return {date_at(holiday.from), date_at(holiday.to - Duration(1))};
}

}  // namespace takt
