#pragma once

#include <cstdint>
#include <vector>

namespace takt::dispatch {

/// Finds the jobs of a queue that can all meet their deadlines, and says which job may go first
/// without making one of them late. Where not all can be on time, it gives up those that are worth
/// least for their length. With equal costs and one machine, that is Moore and Hodgson's method,
/// and leaves the fewest late.
class DeadlineGuard {
 public:
  /// Lengths are of working time, in any one unit.
  struct Deadline {
    std::uint32_t position = 0;  ///< in the queue
    double length = 0;
    double time_left = 0;  ///< at least `length`
    double late_cost = 1;
  };

  explicit DeadlineGuard(std::uint32_t machines) : machines_(machines) {}

  /// Begins a queue of `size` jobs. Those with a deadline are then added, and `settle` is called.
  void reset(std::size_t size);
  void add(const Deadline& deadline) { jobs_.push_back({deadline}); }
  void settle();

  bool may_go_first(std::uint32_t position, double length) const;

 private:
  struct Job : Deadline {
    bool is_kept = true;
  };

  void give_up_jobs();

  double machines_;
  std::vector<Job> jobs_;
  std::vector<double> room_;  // by place: the work that may go before the kept jobs ahead of it
  double least_room_ = 0;     // the same for a job that is not kept
};

}  // namespace takt::dispatch
