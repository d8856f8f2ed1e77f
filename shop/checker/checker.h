#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "shop/run_record.h"
#include "shop/scenario.h"

// The schedule checker. It validates a schedule against the scenario alone, and shares no logic
// with the agents or the simulator, so a bug in those cannot hide itself. It takes O(n log n) time
// for n rows. It keeps no state between calls, so several threads may call it at once.
namespace takt {

/// One reason why a schedule is impossible in its scenario.
struct Violation {
  /// The line of the offending row. It is 0 if no single row is wrong, or there is no file.
  int line = 0;
  std::string text;

  bool operator==(const Violation&) const = default;
};

std::ostream& operator<<(std::ostream& out, const Violation& violation);

/// The result of checking a schedule file.
struct Audit {
  /// Sorted by line. Those with no line come last.
  std::vector<Violation> violations;
  /// What the rows show of each order, in order of arrival. The release, the forecast, the promise
  /// and the sums over jobs keep their defaults.
  std::vector<OrderRecord> orders;
};

/// Returns the violations, so an empty result means that the schedule is valid. The rows may be in
/// any order. Rows of zero duration at the same instant on one machine are taken in the order in
/// which they are listed.
///
/// It throws `InputError` if an order's work or a machine's breakdowns exceed a limit.
std::vector<Violation> check_schedule(const Scenario& scenario, const Schedule& schedule);
/// Works like `check_schedule`, but also reports line numbers and the outcome of each order.
Audit audit_schedule(const Scenario& scenario, const ScheduleFile& file);

}  // namespace takt
