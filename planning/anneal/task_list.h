#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "planning/cost_model.h"

namespace takt::planning {

/// A range of positions in a solution's list of tasks. `end` is not included.
struct Window {
  int first = 0;
  int end = 0;

  int size() const { return end - first; }
};

/// A solution as one list of tasks, whose order gives each machine its sequence. A search edits the
/// list, evaluates the edits, and then commits or undoes them. An evaluation recomputes only the
/// tasks whose predecessors have changed.
///
/// Only a window of the solution is in the list, so that the cost of a move does not grow with the
/// problem. A later task that waits for the window has a latest end instead, and a penalty for
/// missing it. A task of an unused `one_of` branch is in the list with the machine `kNone`.
class TaskList {
 public:
  /// The rank of a task after the window. One before it has a negative rank.
  static constexpr int kAfterWindow = INT32_MAX;

  /// A task's node has the task's index. After the tasks come a node that stands for no task, and
  /// one start node per machine.
  struct Node {
    Ticks end = 0;
    Ticks release = 0;
    Ticks not_before = 0;
    Ticks time = 0;
    Ticks setup = 0;
    /// The transport time from `job_previous`.
    Ticks transport = 0;
    int job_previous = 0;
    /// After a part's last task, this is the first task of its assembly.
    int job_next = 0;
    int machine_previous = 0;
    int machine_next = 0;
    int machine = kNone;
    int job = 0;
    int order = 0;
    bool waits_for_parts = false;
    /// Whether nothing but the end of this task's job decides when its order ends.
    bool is_only_final_job = false;

    /// When processing would have started without pauses. It rises along every job and machine.
    Ticks start() const { return end < kEndless ? end - time : end; }
  };

  /// `latest_ends` is indexed by task, and is needed only if tasks follow the window. It and the
  /// model must outlive the list.
  TaskList(const CostModel& model, const Solution& solution, Window window,
           std::span<const Ticks> latest_ends);

  const Node& operator[](int task) const { return nodes_[task]; }
  int size() const { return static_cast<int>(list_.size()); }
  int at(int rank) const { return list_[rank]; }
  bool is_task(int node) const { return node < none_; }
  /// The node's position in the list.
  int rank(int node) const { return ranks_[node]; }
  bool is_listed(int node) const { return rank(node) >= 0 && rank(node) < size(); }
  /// The tasks that the job uses, in their order.
  const std::vector<int>& path(int job) const { return paths_[job]; }
  /// The machine's last task before `rank`, or its start node.
  int last_before(int rank, int machine) const;
  /// Calls `visit` with each task whose end the task's job waits for.
  void for_predecessors(int task, const auto& visit) const {
    const Node& node = nodes_[task];
    if (is_task(node.job_previous)) visit(node.job_previous);
    if (!node.waits_for_parts) return;
    for (const int part : problem_->jobs()[node.job].parts) visit(paths_[part].back());
  }

  // The edits. By the time of the evaluation, the list must agree with every job's path.

  /// Moves a listed task, so that it has this rank afterwards.
  void relocate(int task, int rank, int machine);
  void set_not_before(int task, Ticks time);
  void set_path(int job, std::vector<int> path);

  /// Returns by how much the edits change the cost. It may give up, and return nothing, if the
  /// change is far above `limit`. The edits must then be undone.
  std::optional<Cost> evaluate(double limit);
  void commit();
  void undo();

  /// Sorts the list by start, which changes no sequence. There must be no open edits.
  void sort();
  /// Replaces `tasks` with those of the list that are used.
  void copy_tasks(std::vector<ScheduledTask>& tasks) const;

 private:
  struct Relocation {
    int task;
    int rank;
    int machine;
    int machine_previous;
  };

  void add_unused_tasks();
  void take_out(int task, int rank, int machine);
  void put_in(int task, int last);
  void link(int last, int next, int machine);
  void link_path(int job);
  Ticks end_of(int task) const;
  Cost cost_at(int task, Ticks end) const {
    const Node& node = nodes_[task];
    return model_->of_task(task, node.machine, node.setup + node.time, end);
  }
  void mark(int task);
  void retime(int task);
  /// Gives a term of the cost its new value.
  void set_term(int index, const Cost& cost);
  void update_order(int order);
  void number_ranks();
  void update_later_task(int task);
  void update_whole_terms();
  Ticks makespan() const;

  const CostModel* model_;
  const Problem* problem_;
  std::span<const Ticks> latest_ends_;
  int none_;
  std::vector<Node> nodes_;
  std::vector<int> ranks_;
  std::vector<int> list_;
  /// The machine of each task of `list_`, which is quicker to search than the nodes.
  std::vector<int> machines_;
  std::vector<std::vector<int>> paths_;
  /// For each machine, the node before the window.
  std::vector<int> machine_heads_;
  /// One term for each task, then one for each order, and then one for the whole list.
  std::vector<Cost> terms_;

  // What the open edits have changed.
  std::vector<Relocation> relocations_;
  std::vector<std::pair<Ticks*, Ticks>> old_times_;
  std::vector<std::pair<int, Cost>> old_terms_;
  std::vector<std::pair<int, std::vector<int>>> old_paths_;
  std::vector<int> touched_;
  Ticks added_work_ = 0;
  Cost change_;

  // Scratch memory of an evaluation.
  /// One bit per rank, for the tasks that must be retimed.
  std::vector<std::uint64_t> marks_;
  std::vector<int> later_tasks_;
  std::vector<ScheduledTask> copied_;
};

}  // namespace takt::planning
