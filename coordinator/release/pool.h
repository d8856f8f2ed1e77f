#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "agents/protocol/job.h"
#include "coordinator/release/sequences.h"

namespace takt {

/// The jobs that wait for release, most pressing first.
class Pool {
 public:
  struct Key {
    Time planned_release;  ///< `kNever` with no due date
    JobId job;

    auto operator<=>(const Key&) const = default;
  };
  struct Entry {
    JobPtr job;
    std::vector<Sequence> sequences;  ///< the `ReleaseRouter`'s cache
  };
  using Entries = std::map<Key, Entry>;

  /// A job's planned release is its due date less `allowance` for each operation that lies ahead of
  /// it. With no allowance, jobs keep their order of arrival.
  explicit Pool(std::optional<Duration> allowance) : allowance_(allowance) {}

  bool empty() const { return entries_.empty(); }
  std::size_t size() const { return entries_.size(); }
  Entries& entries() { return entries_; }
  /// The jobs whose first operation could be on `machine`.
  const std::set<Key>& starting_at(MachineId machine) { return by_first_machine_[machine]; }

  /// The first among an order's parts.
  Time planned_release(const Order& spec) const;

  void add(JobPtr job);
  /// Other iterators stay valid.
  JobPtr take(Entries::iterator entry);
  /// Drops an order's jobs.
  void discard(OrderNumber order, const Order& spec);

 private:
  Key key_of(OrderNumber order, Time due, PartIndex index, const Part& part) const;
  template <typename Visit>
  void each_first_machine(const Job& job, const Visit& visit);

  std::optional<Duration> allowance_;
  Entries entries_;
  std::map<MachineId, std::set<Key>> by_first_machine_;
  std::vector<OperationIndex> ready_;
};

}  // namespace takt
