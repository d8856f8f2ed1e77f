#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "planning/snapshot.h"
#include "shop/work_time.h"

namespace takt::planning {

/// A time or a duration, in microseconds. The solvers mix the two too often to use the strong types
/// `Time` and `Duration`.
using Ticks = std::int64_t;
inline constexpr Ticks kEndless = kNever.micros();
/// Stands for no task, job, machine or time.
inline constexpr int kNone = -1;

/// A `Snapshot` in the flat form that the solvers use. A *task* is an operation that may still be
/// done. All alternatives of a route are tasks, so a solution may use only some of them.
///
/// Tasks, jobs and machines are identified by their indices in `tasks()`, `jobs()` and
/// `shop().machines`. A problem never changes after construction, so threads may share it.
class Problem {
 public:
  /// A machine that can do a task, and its processing time, including the machine's slowness.
  struct EligibleMachine {
    int machine = 0;
    Ticks time = 0;
  };
  struct Task {
    int job = 0;
    /// The operation's index in the order's own part, not in `Job::rest`.
    OperationIndex operation = 0;
    Tooling tooling;
    /// The earliest start that the order's release, the snapshot's time and begun work allow.
    Ticks release = 0;
    std::vector<EligibleMachine> eligible;
    /// The processing time on the fastest eligible machine.
    Ticks least_time = 0;
  };
  /// A job that has work left. In `jobs()`, a part comes after the assembly that it joins.
  struct Job {
    const Snapshot::Job* source = nullptr;
    /// The remaining route. Its operation `i` is task `first + i`.
    Part rest;
    int first = 0;
    /// The assembly that this job is a part of, or `kNone`.
    int joins = kNone;
    /// The jobs that must finish before this one can start.
    std::vector<int> parts;
    /// The index in `orders()`.
    int order = 0;

    // These two convert between the operations of `rest` and tasks.
    int task(OperationIndex operation) const { return first + static_cast<int>(operation); }
    OperationIndex local(int task) const { return static_cast<OperationIndex>(task - first); }
  };

  /// An order of the snapshot. It ends with the last of its begun work and its final jobs.
  struct OpenOrder {
    const Order* spec = nullptr;
    /// When its begun work ends, or 0.
    Ticks begun_end = 0;
    /// Those of its jobs that join no assembly.
    std::vector<int> final_jobs;
  };

  /// The snapshot must outlive the problem. It must list every machine that its jobs can use.
  explicit Problem(const Snapshot& snapshot);

  const Snapshot& shop() const { return *shop_; }
  const std::vector<Task>& tasks() const { return tasks_; }
  const std::vector<Job>& jobs() const { return jobs_; }
  const std::vector<OpenOrder>& orders() const { return orders_; }
  /// The number of tasks.
  int size() const { return static_cast<int>(tasks_.size()); }
  /// The number of machines.
  int machines() const { return static_cast<int>(shop_->machines.size()); }
  /// Whether the shop has no setups, transport, shifts or stops. The tabu search is faster then.
  bool is_plain() const { return is_plain_; }

  bool has_due_dates() const {
    return std::ranges::any_of(orders_,
                               [](const auto& order) { return order.spec->due != kNever; });
  }

  /// The processing time, or `kNone` if the machine cannot do the task.
  Ticks time(int task, int machine) const;
  /// The mean of the tasks' least times. It is at least 1.
  Ticks mean_time() const { return mean_time_; }
  const Availability& availability(int machine) const { return availability_[machine]; }
  /// When the machine can start its first task.
  Ticks free(int machine) const {
    return std::max(shop_->machines[machine].free, shop_->now).micros();
  }
  /// The setup time between two tasks. If `last` is not the index of a task, the setup starts from
  /// the machine's tooling in the snapshot.
  Ticks setup(int machine, int last, int next) const {
    const Setups& table = setups_[machine];
    if (table.times.empty()) return look_up_setup(machine, last, next);
    const int from = last >= 0 && last < size() ? table.kinds[last] : 0;
    return table.times[from * table.count + table.kinds[next]];
  }
  /// The transport time between the stages of two tasks.
  Ticks transport(int from, int to) const {
    const Transport& transport = shop_->transport;
    if (transport.rules.empty()) return 0;
    return transport.between(tasks_[from].tooling.stage, tasks_[to].tooling.stage).micros();
  }
  /// When processing could start if the machine had no shifts or stops. The machine is available
  /// from `free`, and the job from `ready`.
  Ticks unbroken_start(Ticks free, Ticks ready, Ticks setup) const {
    return ready_times(free, ready).processing_start(Duration(setup)).micros();
  }
  /// When a task ends, allowing for the machine's shifts and stops. The machine is available from
  /// `free`, and the job from `ready`.
  Ticks end(int machine, Ticks free, Ticks ready, Ticks setup, Ticks time) const {
    return availability_[machine]
        .finish(ready_times(free, ready), {Duration(setup), Duration(time)})
        .micros();
  }
  ReadyTimes ready_times(Ticks free, Ticks ready) const {
    return {Time(Duration(free)), Time(Duration(ready)), shop_->setup_ahead};
  }

 private:
  /// One machine's setup times between kinds of task. `times` is empty if the machine has no
  /// setups, or if there are too many kinds for a table.
  struct Setups {
    /// Indexed by task. Kind 0 is the machine's tooling in the snapshot.
    std::vector<int> kinds;
    int count = 0;
    std::vector<Ticks> times;
  };

  void add_job(const Snapshot::Job& source, int joins, const std::vector<int>& machine_indices);
  void wait_for(const Snapshot::Job& source, const Job& job);
  Setups tabulate_setups(int machine) const;
  Ticks look_up_setup(int machine, int last, int next) const;

  const Snapshot* shop_;
  std::vector<Task> tasks_;
  std::vector<Job> jobs_;
  std::vector<OpenOrder> orders_;
  std::vector<Setups> setups_;
  std::vector<Availability> availability_;
  Ticks mean_time_ = 1;
  bool is_plain_;
};

}  // namespace takt::planning
