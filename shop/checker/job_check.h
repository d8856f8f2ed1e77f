#pragma once

#include <string>
#include <vector>

#include "shop/checker/entries.h"

namespace takt::checker {

/// A row of a job, and the earliest time known so far at which the job could be there for it.
struct Visit {
  Entry* entry = nullptr;
  OperationIndex operation = 0;
  StageId stage;
  /// It takes no time, at the same instant as another of an `any_order`. Either may have been
  /// first, so no transport to it or from it is demanded.
  bool tied = false;
  const Visit* waits_for = nullptr;
  Duration transport;  ///< from that one

  const ScheduledOperation& row() const { return *entry->row; }
};

/// How far some work has come.
struct PartProgress {
  std::vector<const Visit*> ends;  ///< what comes next must wait for these
  std::string missing;             ///< the first operation that is not done, if any
};

/// Checks the `visits` of one part of `order` against its route: attempts, branches, precedence and
/// transport. `before` is the trail of the parts that join it. The trail that it returns points
/// into `visits`.
PartProgress check_job(const Order& order, const Part& part, std::vector<Visit>& visits,
                       PartProgress before, ViolationLog& violations);

}  // namespace takt::checker
