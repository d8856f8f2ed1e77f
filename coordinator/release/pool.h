#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "agents/protocol/job.h"
#include "coordinator/release/sequences.h"

namespace takt {

/// Owns the jobs that wait for release. They are sorted by planned release, and then by `JobId`,
/// which is their order of arrival.
class Pool {
 public:
  struct Key {
    /// `kNever` if the job has no due date, or the pool has no allowance.
    Time planned_release;
    JobId job;

    auto operator<=>(const Key&) const = default;
  };
  struct Entry {
    JobPtr job;
    /// The job's cache for `ReleaseRouter::best`.
    std::vector<Sequence> sequences;
  };
  using Entries = std::map<Key, Entry>;

  /// A job's planned release is its due date, minus `allowance` for each operation up to the end of
  /// its order. Without an allowance, the jobs stay in order of arrival.
  explicit Pool(std::optional<Duration> allowance) : allowance_(allowance) {}

  bool empty() const { return entries_.empty(); }
  std::size_t size() const { return entries_.size(); }
  /// Do not insert or erase through this reference. Use `add` and `take`.
  Entries& entries() { return entries_; }
  /// The jobs whose first operation could be on `machine`. It is always empty without an allowance.
  const std::set<Key>& starting_at(MachineId machine) { return by_first_machine_[machine]; }
  /// Takes a job out of `starting_at`, because it will never be pulled to that machine.
  void rule_out_start(MachineId machine, Key key) { by_first_machine_[machine].erase(key); }

  /// The earliest planned release of the order's parts.
  Time planned_release(const Order& spec) const;

  void add(JobPtr job);
  /// Removes the job and returns it. Iterators to other entries stay valid.
  JobPtr take(Entries::iterator entry);
  /// Destroys those jobs of the order that are in the pool.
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
