#pragma once

#include <string>
#include <vector>

#include "formats/document_node.h"
#include "shop/scenario.h"

// Reads and writes a scenario's holidays and planned maintenance. The readers throw `InputError`.
// The intervals that they return may be before time 0.
namespace takt {

/// Reads a list of dates, or of `{from, to}` ranges that include both days. Each becomes an
/// interval from midnight to midnight on the shop's wall clock.
std::vector<Interval> read_holidays(const DocumentNode& node, const Scenario& scenario);

/// Reads a list of `{from, to}` ranges of times or dates. A date with no time means the start of
/// that day in `from`, and its end in `to`.
std::vector<Interval> read_maintenance(const DocumentNode& node, const Scenario& scenario);

/// The first and the last day of a holiday, in the form "2026-12-24".
struct HolidayDates {
  std::string first;
  std::string last;
};
HolidayDates dates_of_holiday(Interval holiday, const Scenario& scenario);

}  // namespace takt
