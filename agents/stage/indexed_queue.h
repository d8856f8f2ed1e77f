#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <tuple>
#include <vector>

#include "agents/protocol/job.h"

namespace takt {

/// Waiting jobs, in order of `waiting_since`. It can make a shortlist from a long queue, at a cost
/// that hardly grows with the length. It owns the jobs. A pointer to an entry stays valid until
/// that entry is taken.
class IndexedQueue {
 public:
  struct Entry {
    // The first two fields are copied from the job, so that a search reads less memory.
    const Operation* operation = nullptr;
    Time waiting_since;
    /// Breaks ties by arrival. It is negative for a job that was handed back.
    std::int64_t number = 0;
    Ticket ticket;
    JobPtr job;
  };
  using Filter = std::function<bool(const Entry&)>;

  bool empty() const { return entries_.empty(); }
  /// The sum of the jobs' mean times.
  Duration work() const { return work_; }
  const std::vector<std::unique_ptr<Entry>>& entries() const { return entries_; }

  void insert(const Ticket& ticket, JobPtr job);
  /// Removes an entry of this queue, and returns its job.
  JobPtr take(const Entry& entry);

  /// Replaces `list` with all the entries that are `wanted`, in order.
  void list_all(const Filter& wanted, std::vector<const Entry*>& list) const;
  /// For a short queue, it is the same as `list_all`. From a long queue, it lists only a few
  /// `wanted` jobs of each kind: the most urgent that can still be on time, the shortest relative
  /// to their late cost, and the most urgent of each of the `families`.
  void shortlist(const Filter& wanted, std::span<const FamilyId> families, Time now,
                 std::vector<const Entry*>& list);

 private:
  using Key = std::tuple<FamilyId, double, std::int64_t>;
  using Index = std::map<Key, const Entry*>;

  void index(const Entry& entry);

  std::vector<std::unique_ptr<Entry>> entries_;
  Duration work_;
  std::int64_t inserted_ = 0;
  // These indices are built when a long queue is first shortlisted, and are then kept up to date
  // until the queue is empty.
  Index by_latest_start_;
  Index by_length_;
  Index by_family_;
};

}  // namespace takt
