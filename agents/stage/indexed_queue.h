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

/// Jobs that wait, in order of `waiting_since`. From a long queue it gives a shortlist, at a cost
/// that hardly grows with the length.
class IndexedQueue {
 public:
  struct Entry {
    // The first two repeat the job's, so that a search through a long queue reads less memory.
    const Operation* operation = nullptr;
    Time waiting_since;
    std::int64_t number = 0;  ///< breaks ties by arrival; below 0 for a job that was handed back
    Ticket ticket;
    JobPtr job;
  };
  using Filter = std::function<bool(const Entry&)>;

  bool empty() const { return entries_.empty(); }
  /// The sum of the jobs' mean times.
  Duration work() const { return work_; }
  const std::vector<std::unique_ptr<Entry>>& entries() const { return entries_; }

  void insert(const Ticket& ticket, JobPtr job);
  JobPtr take(const Entry& entry);

  /// Replaces `list` with all the entries that are `wanted`, in order.
  void list_all(const Filter& wanted, std::vector<const Entry*>& list) const;
  /// The same for a short queue. Of a long one it lists only the jobs that are most urgent and can
  /// still be on time, the shortest for their late cost, and the most urgent of the `families`.
  void shortlist(const Filter& wanted, std::span<const FamilyId> families, Time now,
                 std::vector<const Entry*>& list);

 private:
  using Key = std::tuple<FamilyId, double, std::int64_t>;
  using Index = std::map<Key, const Entry*>;

  void index(const Entry& entry);

  std::vector<std::unique_ptr<Entry>> entries_;
  Duration work_;
  std::int64_t inserted_ = 0;
  // These are empty until a long queue is first shortlisted, and hold it until it is empty.
  Index by_latest_start_;
  Index by_length_;
  Index by_family_;
};

}  // namespace takt
