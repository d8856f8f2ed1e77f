#pragma once

#include <string>
#include <vector>

#include "shop/checker/entries.h"

// Checks that one job follows its route.
namespace takt::checker {

/// One row of a job, with the earlier row that determines when the job can be at its machine.
struct Visit {
  Entry* entry = nullptr;
  OperationIndex operation = 0;
  StageId stage;
  /// Whether it is at the same instant as another visit in a route with `any_order`. Either could
  /// have been first, so the checker requires no transport time to it or from it.
  bool tied = false;
  /// The earlier visit whose end, plus transport, is the latest. It is null if there is none.
  const Visit* waits_for = nullptr;
  /// The transport time from `waits_for`.
  Duration transport;

  const ScheduledOperation& row() const { return *entry->row; }
};

/// How far the schedule takes one part, or several parts that join the same assembly.
struct PartProgress {
  /// The last visits, which the assembly must wait for.
  std::vector<const Visit*> ends;
  /// Names an operation that is not done. It is empty if all are done.
  std::string missing;
};

/// Checks the `visits` of one part of `order` against its route: attempts, branches, precedence and
/// transport. `before` is the progress of the parts that join this one. It sorts `visits` by time,
/// and the result points into them.
PartProgress check_job(const Order& order, const Part& part, std::vector<Visit>& visits,
                       PartProgress before, ViolationLog& violations);

}  // namespace takt::checker
