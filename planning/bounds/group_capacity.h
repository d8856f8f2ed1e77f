#pragma once

#include "planning/bounds/required_work.h"

namespace takt::planning {

/// How soon a group of machines could do an amount of its tasks' work, if the machines could share
/// a task. Work counts in the tasks' least times. It allows for pauses and for slower machines.
class GroupCapacity {
 public:
  /// `tasks` must not be empty. The more `groups` there are, the fewer pauses it looks up.
  GroupCapacity(const Problem& problem, std::span<const int> group,
                std::span<const RequiredTask> tasks, std::size_t groups);

  double all_work() const { return all_work_; }
  /// No solution has done this much of the work sooner.
  Ticks time_for(double work) const;

 private:
  /// From `from` on, the group does `rate` of work per tick.
  struct Segment {
    Ticks from = 0;
    double work_before = 0;
    double rate = 0;
  };

  double all_work_ = 0;
  /// They leave out the times at which no machine works. The last one never ends.
  std::vector<Segment> segments_;
};

}  // namespace takt::planning
