#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "planning/snapshot.h"
#include "shop/work_time.h"

namespace takt::planning {

/// Microseconds. Searches mix instants with lengths too freely for the two strong types.
using Ticks = std::int64_t;
inline constexpr Ticks kEndless = kNever.micros();
inline constexpr int kNone = -1;

/// A snapshot laid flat for planning. A *task* is an operation that may still be done, alternatives
/// included. Tasks, jobs and machines go by their places in these lists. It never changes, so
/// threads may share it.
class Problem {
 public:
  struct EligibleMachine {
    int machine = 0;
    Ticks time = 0;
  };
  struct Task {
    int job = 0;
    OperationIndex operation = 0;  ///< in the order's own part
    Tooling tooling;
    Ticks release = 0;  ///< by its order's arrival, and by work that has begun
    std::vector<EligibleMachine> able;
    Ticks least_time = 0;
  };
  /// One with work left. It comes after the job that it joins.
  struct Job {
    const Snapshot::Job* source = nullptr;
    Part rest;  ///< operation i of this is task `first + i`
    int first = 0;
    int joins = kNone;
    std::vector<int> parts;

    int task(OperationIndex operation) const { return first + static_cast<int>(operation); }
    OperationIndex local(int task) const { return static_cast<OperationIndex>(task - first); }
  };

  /// The snapshot must outlive it.
  explicit Problem(const Snapshot& snapshot);

  const Snapshot& shop() const { return *shop_; }
  const std::vector<Task>& tasks() const { return tasks_; }
  const std::vector<Job>& jobs() const { return jobs_; }
  int size() const { return static_cast<int>(tasks_.size()); }
  int machines() const { return static_cast<int>(shop_->machines.size()); }
  /// Without setups, transport, shifts or stops.
  bool is_plain() const { return is_plain_; }

  /// `kNone` if the machine cannot do it.
  Ticks time(int task, int machine) const;
  Ticks free(int machine) const {
    return std::max(shop_->machines[machine].free, shop_->now).micros();
  }
  /// A `last` that is no task stands for the machine as it is now.
  Ticks setup(int machine, int last, int next) const {
    const Setups& table = setups_[machine];
    if (table.times.empty()) return look_up_setup(machine, last, next);
    const int from = last >= 0 && last < size() ? table.kinds[last] : 0;
    return table.times[from * table.count + table.kinds[next]];
  }
  Ticks transport(int from, int to) const {
    const Transport& transport = shop_->transport;
    if (transport.rules.empty()) return 0;
    return transport.between(tasks_[from].tooling.stage, tasks_[to].tooling.stage).micros();
  }
  /// When processing could start on a machine that never stops.
  Ticks unbroken_start(Ticks free, Ticks ready, Ticks setup) const {
    return ready_times(free, ready).processing_start(Duration(setup)).micros();
  }
  /// When a task ends, on a machine that is `free` and with a job that is `ready` at those times.
  Ticks end(int machine, Ticks free, Ticks ready, Ticks setup, Ticks time) const {
    return availability_[machine]
        .finish(ready_times(free, ready), {Duration(setup), Duration(time)})
        .micros();
  }

 private:
  /// Between kinds of task, where they are few enough for a table.
  struct Setups {
    std::vector<int> kinds;  ///< by task; kind 0 is the machine as it is now
    int count = 0;
    std::vector<Ticks> times;
  };

  ReadyTimes ready_times(Ticks free, Ticks ready) const {
    return {Time(Duration(free)), Time(Duration(ready)), shop_->setup_ahead};
  }
  void add_job(const Snapshot::Job& source, int joins, const std::vector<int>& machine_indices);
  void wait_for(const Snapshot::Job& source, const Job& job);
  Setups tabulate_setups(int machine) const;
  Ticks look_up_setup(int machine, int last, int next) const;

  const Snapshot* shop_;
  std::vector<Task> tasks_;
  std::vector<Job> jobs_;
  std::vector<Setups> setups_;
  std::vector<Availability> availability_;
  bool is_plain_;
};

}  // namespace takt::planning
