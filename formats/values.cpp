#include "formats/values.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/dates.h"
#include "formats/zone.h"
#include "shop/text.h"

namespace takt {
namespace {

const std::string& require_name(const std::string& text, const DocumentNode& node) {
  if (is_name(text)) return text;
  throw node.error(
      fmt::format("{} cannot be a name; write 1 to {} bytes, with no control characters",
                  quote(text), kLongestName));
}

/// Whether `text` was probably meant as a date, even if it is not a valid one.
bool looks_like_date(std::string_view text) {
  const auto marks = [&](char mark) { return std::ranges::count(text, mark); };
  return marks('-') > 1 || marks('/') > 1 || marks('.') > 1;
}

Date require_date(const DocumentNode& node, const DateReadings& readings, DateOrder order) {
  if (const auto date = readings.in(order)) return *date;
  if (readings.is_ambiguous())
    throw node.bad_value(
        "the day or the month could be first; set 'date_order' to day-first or month-first");
  throw node.bad_value("write a real date, as 2026-03-02 or 2026-03-02 14:30");
}

Time read_time_or_date(const DocumentNode& node, const Scenario& scenario,
                       Duration default_time_of_day) {
  const DateReadings readings = parse_date(node.text());
  if (!readings.is_date() && !looks_like_date(node.value)) {
    if (scenario.start && node.value.find_first_of("0123456789") == std::string::npos)
      throw node.bad_value("write a date such as 2026-03-04, or a time such as 90min");
    return Time(read_time(node, scenario));
  }
  const Date date = require_date(node, readings, scenario.date_order);
  if (!scenario.start) {
    throw node.error(
        fmt::format("the date {} needs the date of time 0; add a line such as "
                    "'start: 2026-03-02 06:00' to the scenario",
                    quote(node.value)));
  }
  const std::string& zone = scenario.time_zone;
  const Duration start = utc_at_start(scenario);
  if (date.offset) {
    if (zone.empty())
      throw node.bad_value("it has an offset from UTC, so set 'time_zone', as Europe/Berlin");
    return Time(date.since_1970 - *date.offset - start);
  }
  const ZoneTime moment =
      utc_at(date.since_1970 + (date.has_time ? Duration() : default_time_of_day), zone);
  if (moment.is_unique || !date.has_time) return Time(moment.utc - start);
  throw node.bad_value(fmt::format(
      "the clocks of {} skip or repeat that time; add its offset from UTC, as +01:00", zone));
}

}  // namespace

const std::string& read_name(const DocumentNode& node) {
  return require_name(node.text(), node);
}

const std::string& read_key(const DocumentNode& entry) {
  return require_name(entry.key, entry);
}

double read_number(const DocumentNode& node, double max) {
  const auto number = parse_number(node.text());
  if (number && *number >= 0 && *number <= max) return *number;
  throw node.bad_value(fmt::format("write a number from 0 to {}", max));
}

std::int64_t read_integer(const DocumentNode& node, std::int64_t min, std::int64_t max) {
  std::string_view text = node.text();
  // Programs that store a column as floating point write whole numbers like "3.0".
  if (text.ends_with(".0")) text.remove_suffix(2);
  const auto number = parse_integer(text);
  if (number && *number >= min && *number <= max) return *number;
  throw node.bad_value(fmt::format("write a whole number from {} to {}", min, max));
}

std::size_t read_word(const DocumentNode& node, const std::vector<std::string>& words) {
  const auto found = std::ranges::find(words, node.text());
  if (found == words.end()) throw node.bad_value(suggest(node.value, words));
  return found - words.begin();
}

bool read_flag(const DocumentNode& node) {
  const std::string word = lower_case(node.text());
  if (word == "true" || word == "yes") return true;
  if (word == "false" || word == "no") return false;
  throw node.bad_value("write true or false");
}

Duration read_time(const DocumentNode& node, const Scenario& scenario) {
  return read_duration(node.text(), scenario.unit, node.location);
}

Distribution read_random_time(const DocumentNode& node, const Scenario& scenario) {
  return read_time_distribution(node.text(), scenario.unit, node.location);
}

Distribution read_factor(const DocumentNode& node) {
  return read_factor_distribution(node.text(), node.location);
}

void read_start(const DocumentNode& node, Scenario& scenario) {
  const Date date = require_date(node, parse_date(node.text()), scenario.date_order);
  scenario.start = date.since_1970;
  if (!date.offset) return;
  if (scenario.time_zone.empty())
    throw node.bad_value("it has an offset from UTC, so set 'time_zone', as Europe/Berlin");
  const Duration utc = date.since_1970 - *date.offset;
  scenario.start = wall_clock_at(utc, scenario.time_zone);
  scenario.start_fold = fold_at(utc, scenario.time_zone);
}

std::string format_start(const Scenario& scenario) {
  return scenario.start_fold == Duration() ? format_date(scenario.start.value_or(Duration()))
                                           : format_instant(Time(), scenario);
}

DateOrder read_date_order(const DocumentNode& node) {
  return read_word(node, {"day-first", "month-first"}) == 0 ? DateOrder::day_first
                                                            : DateOrder::month_first;
}

std::string read_zone(const DocumentNode& node) {
  std::string zone = is_zone(node.text()) ? portable_zone_name(node.value) : "";
  if (!zone.empty()) return zone;
  throw node.bad_value("write a name from the tz database, as Europe/Berlin or UTC");
}

std::string format_instant(Time time, const Scenario& scenario) {
  const std::string& zone = scenario.time_zone;
  const Duration utc = utc_at_start(scenario) + time.since_zero();
  const Duration wall_clock = wall_clock_at(utc, zone);
  return format_date(
      Date{wall_clock, true,
           utc_at(wall_clock, zone).is_unique ? std::nullopt : std::optional(wall_clock - utc)});
}

std::string format_time_or_date(Time time, const Scenario& scenario) {
  return time >= Time() ? format_time(time, scenario.unit) : format_instant(time, scenario);
}

Time read_period_start(const DocumentNode& node, const Scenario& scenario) {
  return read_time_or_date(node, scenario, {});
}

Time read_instant(const DocumentNode& node, const Scenario& scenario) {
  const Time time = read_period_start(node, scenario);
  if (time >= Time()) return time;
  throw node.bad_value(fmt::format("write a time from the scenario's start, {}, or start earlier",
                                   format_date(scenario.start.value_or(Duration()))));
}

Time read_due(const DocumentNode& node, const Scenario& scenario) {
  return read_time_or_date(node, scenario, kDay);
}

InputError unknown_name(const SourceLocation& location, std::string_view kind,
                        std::string_view name, const std::vector<std::string>& known) {
  return unknown_rule({std::string(name), {}, location}, kind, known);
}

std::size_t position_in_stage(const Scenario& scenario, StageId stage, std::string_view name,
                              const SourceLocation& location) {
  const std::vector<MachineId>& machines = scenario.plant.stages[stage.index()].machines;
  const auto found = std::ranges::find(machines, scenario.names.machines.find(name));
  if (found != machines.end()) return found - machines.begin();

  std::vector<std::string> known;
  known.reserve(machines.size());
  for (const MachineId machine : machines) known.push_back(scenario.names.machines[machine]);
  throw InputError(
      location, fmt::format("stage {} has no machine {}; {}", quote(scenario.names.stages[stage]),
                            quote(name), suggest(name, known)));
}

}  // namespace takt
