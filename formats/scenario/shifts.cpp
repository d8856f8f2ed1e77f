#include "formats/scenario/shifts.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "formats/dates.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr auto kDays = std::to_array<std::string_view>(
    {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"});

/// The start of a Monday that is before time 0.
Time earlier_monday(Duration start) {
  // 1970-01-05 was a Monday.
  constexpr Duration kFirstMonday = kDay * 4;
  return Time(Duration((kFirstMonday - start).micros() % kWeek.micros()) - kWeek);
}

std::size_t read_day(std::string_view text, const DocumentNode& shift) {
  const std::string word = lower_case(text);
  std::vector<std::string> known;
  for (const std::string_view day : kDays) {
    if (word.size() >= 3 && day.starts_with(word)) return known.size();
    known.emplace_back(day.substr(0, 3));
  }
  throw shift.error(fmt::format("unknown day {}; {}", quote(text), suggest(text, known)));
}

InputError bad_shift(const DocumentNode& shift) {
  return shift.error(
      fmt::format("{} is not a shift; write days and two different times of day, as "
                  "mon-fri 06:00-22:00",
                  quote(shift.value)));
}

void add_days(std::string_view text, const DocumentNode& shift, std::vector<std::size_t>& days) {
  for (const std::string_view range : split(text, ',')) {
    const auto ends = split(range, '-');
    if (ends.size() > 2) throw bad_shift(shift);
    const std::size_t last = read_day(ends.back(), shift);
    days.push_back(read_day(ends.front(), shift));
    while (days.back() != last) days.push_back((days.back() + 1) % kDays.size());
  }
}

/// Returns times that count from the midnight before the shift starts.
Interval read_hours(std::string_view text, const DocumentNode& shift) {
  const auto ends = split(text, '-');
  const auto from = parse_time_of_day(ends.front());
  const auto to = parse_time_of_day(ends.back());
  if (ends.size() != 2 || !from || !to || *from == *to || *from == kDay) throw bad_shift(shift);
  return {Time(*from), Time(*to < *from ? *to + kDay : *to)};
}

}  // namespace

WorkingWeek read_shifts(const DocumentNode& node, Duration start) {
  if (node.items().empty()) {
    throw node.error("a machine with no shifts would never work; add one, or remove 'shifts'");
  }
  std::vector<Interval> shifts;
  std::vector<std::size_t> days;
  for (const DocumentNode& shift : node.items()) {
    const std::string_view text = trim(shift.text());
    const std::size_t hours_at = text.find_first_of("0123456789");
    if (hours_at != 0) add_days(text.substr(0, hours_at), shift, days);
    // YAML splits [sat,sun 06:00-14:00] at the comma, so days with no hours use those of the next
    // item.
    if (hours_at == std::string_view::npos) continue;
    if (hours_at == 0 && days.empty()) add_days("mon-sun", shift, days);

    const Interval hours = read_hours(text.substr(hours_at), shift);
    for (const std::size_t day : days) {
      const Duration midnight = earlier_monday(start).since_zero() + kDay * static_cast<int>(day);
      shifts.push_back({hours.from + midnight, hours.to + midnight});
    }
    days.clear();
  }
  if (!days.empty()) throw bad_shift(node.items().back());
  return WorkingWeek(shifts);
}

std::vector<std::string> format_shifts(const WorkingWeek& week, Duration start) {
  std::map<std::string, std::string> days_by_hours;
  for (std::size_t day = 0; day < kDays.size() && !week.always_open(); ++day) {
    const Time midnight = earlier_monday(start) + kDay * static_cast<int>(day);
    for (Time from = midnight; from < midnight + kDay; from = week.next_change(from)) {
      if (!week.is_open(from)) continue;
      const Duration to = std::min(week.next_change(from) - midnight, kDay);
      std::string& days =
          days_by_hours[format_time_of_day(from - midnight) + "-" + format_time_of_day(to)];
      days.append(days.empty() ? "" : ",").append(kDays.at(day).substr(0, 3));
    }
  }
  std::vector<std::string> shifts;
  shifts.reserve(days_by_hours.size());
  for (const auto& [hours, days] : days_by_hours)
    shifts.push_back(fmt::format("{} {}", days, hours));
  return shifts;
}

}  // namespace takt
