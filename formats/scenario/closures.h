#pragma once

#include <string>
#include <vector>

#include "formats/document_node.h"
#include "shop/scenario.h"

// Holidays and planned maintenance, as a scenario writes them. The readers throw `InputError`.
namespace takt {

/// Reads dates, and `{from, to}` with both days included. Each becomes the span from midnight to
/// midnight on the shop's wall clock. They may be before time 0.
std::vector<Interval> read_holidays(const DocumentNode& node, const Scenario& scenario);

/// Reads `{from, to}` of times or dates. A date alone is that day's start in `from`, and its end in
/// `to`. They may be before time 0.
std::vector<Interval> read_maintenance(const DocumentNode& node, const Scenario& scenario);

/// As "2026-12-24".
struct HolidayDates {
  std::string first;
  std::string last;
};
HolidayDates dates_of_holiday(Interval holiday, const Scenario& scenario);

}  // namespace takt
