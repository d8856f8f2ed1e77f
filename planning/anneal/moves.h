#pragma once

#include "planning/anneal/list_editor.h"

namespace takt::planning {

/// Makes random edits to a `TaskList`, which always agree with the jobs' routes and assemblies.
class Moves {
 public:
  /// The arguments must outlive it. The list must not be empty.
  Moves(const CostModel& model, TaskList& list, Random& random);

  /// Makes the edits of one move. It returns false, and edits nothing, if the move that it has
  /// drawn is not possible.
  bool make();

 private:
  using Node = TaskList::Node;

  // The kinds of move. Each begins with a task that is in use.
  bool shift_on_machine(int task);
  bool change_machine(int task);
  bool swap_tasks(int task);
  bool shift_batch(int task);
  bool shift_order(int task);
  bool expedite_order(int task);
  bool change_path(int task);
  bool change_delay(int task);
  bool restore_order(int task);

  int any_machine(int task);
  /// 1, 2, 3 and so on, with falling chances.
  int small_count();
  /// From 1 to `most`, with each power of two equally likely.
  double any_scale(double most);
  int any_sign() { return random_->chance(0.5) ? 1 : -1; }

  const CostModel* model_;
  const Problem* problem_;
  TaskList* list_;
  Random* random_;
  ListEditor editor_;
  /// Each kind is listed in proportion to how often it is drawn.
  std::vector<bool (Moves::*)(int)> kinds_;
  std::vector<int> tasks_;
};

}  // namespace takt::planning
