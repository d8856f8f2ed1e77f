#pragma once

#include <bitset>
#include <cstddef>
#include <string>
#include <vector>

#include "shop/time.h"

// Infers weekly shifts from the times at which machines worked. All times are on the wall clock,
// and count from 1970. docs/import.md describes the method.
namespace takt {

inline constexpr Duration kShiftSlot = kMinute * 15;
inline constexpr std::size_t kSlotsPerDay = 96;
inline constexpr std::size_t kSlotsPerWeek = kSlotsPerDay * 7;

/// The quarter hours of a week, from Monday 00:00, in which a machine is on shift.
using WeekPattern = std::bitset<kSlotsPerWeek>;

/// What a log shows of one machine.
struct MachineActivity {
  /// Periods whose two ends were recorded. A period may include time off shift.
  std::vector<Interval> periods;
  /// Recorded starts and ends of other periods.
  std::vector<Time> instants;
  /// One of its stages. Machines of one stage are likely to work the same shifts.
  std::size_t stage = 0;
};

/// Returns a pattern for each machine. `observed` is the time that the log covers. A pattern is
/// always on unless the log is clear evidence against that, and it is never always off.
std::vector<WeekPattern> infer_shifts(const std::vector<MachineActivity>& machines,
                                      Interval observed);

/// Returns shifts such as "mon-fri 06:00-22:00", or none if `pattern` is always on.
std::vector<std::string> shifts_text(const WeekPattern& pattern);

}  // namespace takt
