#pragma once

#include "planning/anneal/task_list.h"
#include "shop/random.h"

namespace takt::planning {

/// Moves tasks in a `TaskList` so that it still agrees with the jobs' routes and assemblies, and
/// finds places for them.
class ListEditor {
 public:
  /// The arguments must outlive it.
  ListEditor(const CostModel& model, TaskList& list, Random& random);

  /// Moves the task, with any tasks of its order that would otherwise be out of sequence.
  void place(int task, int rank, int machine);
  void place_before(int task, int other, int machine);
  void place_after(int task, int other, int machine);
  /// Places the tasks one after another from `time` on, each on its best machine.
  void place_in_turn(std::span<const int> tasks, Ticks time);

  /// Whether `may_delay` can be true for any task.
  bool has_delays() const { return has_delays_; }
  bool may_delay(int task) const;
  Ticks due_of(int task) const;
  /// The listed tasks of the task's order, by rank.
  void list_order(int task, std::vector<int>& tasks) const;
  /// The listed task that is up to `steps` places later on the machine, or earlier if negative.
  int neighbour(int task, int steps) const;
  /// The first rank that starts at or after `time`, if the list were sorted.
  int rank_at(Ticks time) const;
  /// The machine on which the task would end first at this rank. Its work counts three times,
  /// because it also delays the tasks after it.
  int best_machine(int task, int rank, Ticks ready) const;

 private:
  using Node = TaskList::Node;

  void reset_delay(int task);

  const CostModel* model_;
  const Problem* problem_;
  TaskList* list_;
  Random* random_;
  bool has_delays_ = false;
};

}  // namespace takt::planning
