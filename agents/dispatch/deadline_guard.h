#pragma once

#include <cstdint>
#include <vector>

namespace takt::dispatch {

/// Finds the jobs of a queue that can all meet their deadlines, and which jobs may go first without
/// making one of them late. If not all can be on time, it gives up those with the lowest late cost
/// per unit of length. With equal costs and one machine, this is Moore and Hodgson's method, which
/// minimises the number of late jobs.
class DeadlineGuard {
 public:
  /// Times are working time, all in the same unit.
  struct Deadline {
    std::uint32_t position = 0;  ///< The job's position in the queue.
    double length = 0;           ///< Its setup and processing time.
    double time_left = 0;        ///< The time until its deadline. It is at least `length`.
    double late_cost = 1;
  };

  explicit DeadlineGuard(std::uint32_t machines) : machines_(machines) {}

  /// Begins a queue of `size` jobs. Then `add` the jobs that have a deadline, and call `compute`.
  void reset(std::size_t size);
  void add(const Deadline& deadline) { jobs_.push_back({deadline}); }
  void compute();

  /// Whether the job at `position` can run first without making a kept job late. It is valid only
  /// after `compute`.
  bool may_go_first(std::uint32_t position, double length) const;

 private:
  struct Job : Deadline {
    bool is_kept = true;
  };

  void give_up_jobs();

  double machines_;
  std::vector<Job> jobs_;
  /// For each kept job, by position: the most work that can go before the kept jobs ahead of it.
  std::vector<double> room_;
  /// The most work that can go before all kept jobs. It applies to the jobs that are not kept.
  double least_room_ = 0;
};

}  // namespace takt::dispatch
