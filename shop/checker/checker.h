#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "shop/run_record.h"
#include "shop/scenario.h"

// Judges a schedule by the scenario alone. It shares no logic with the agents or the simulator, so
// it is a witness against them. It takes n log n time in the rows.
namespace takt {

/// One way in which a schedule could not have happened.
struct Violation {
  int line = 0;  ///< of the row at fault; 0 if there is no such row, or no file
  std::string text;

  bool operator==(const Violation&) const = default;
};

std::ostream& operator<<(std::ostream& out, const Violation& violation);

struct Audit {
  std::vector<Violation> violations;  ///< by line, and then those with none
  /// What the rows say of each order, by arrival. Releases and sums over jobs are left empty.
  std::vector<OrderRecord> orders;
};

/// The rows may be in any order, but those of no duration at one instant on one machine count as
/// listed. They throw `InputError` if the orders or the breakdowns pass a limit.
std::vector<Violation> check_schedule(const Scenario& scenario, const Schedule& schedule);
Audit audit_schedule(const Scenario& scenario, const ScheduleFile& file);

}  // namespace takt
