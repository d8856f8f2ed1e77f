#pragma once

#include <span>
#include <vector>

#include "planning/problem.h"

namespace takt::planning {

/// A task that is in every solution, with the least time that must pass before it (the head) and
/// after it (the tail).
struct RequiredTask {
  const Problem::Task* task = nullptr;
  Ticks head = 0;
  Ticks tail = 0;
};

/// What every solution of a problem must do. All lower bounds are made from it.
class RequiredWork {
 public:
  /// The problem must outlive it.
  explicit RequiredWork(const Problem& problem);

  const std::vector<RequiredTask>& tasks() const { return tasks_; }
  /// When each order's tasks could end if it were alone in the shop, with the machines' pauses.
  std::vector<Ticks> earliest_ends() const;
  /// The sets of machines that required tasks choose from, and their union. Each is sorted. A large
  /// problem gets only some of those that have several machines.
  const std::vector<std::vector<int>>& groups() const { return groups_; }
  /// The required tasks that only machines of the group can do.
  std::vector<RequiredTask> tasks_of(std::span<const int> group) const;

 private:
  Ticks least_work(std::span<const Step> route, const Problem::Job& job) const;
  Ticks earliest_end(const Route& route, const Problem::Job& job, Ticks time) const;
  void add_tasks(const Route& route, const Problem::Job& job, Ticks head, Ticks tail);
  void find_groups();

  const Problem* problem_;
  std::vector<RequiredTask> tasks_;
  std::vector<std::vector<int>> groups_;
};

}  // namespace takt::planning
