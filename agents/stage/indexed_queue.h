#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/protocol/job.h"

namespace takt {

/// The waiting jobs of a stage, in order of `waiting_since`. It can make a shortlist from a long
/// queue, at a cost that hardly grows with the length. It owns the jobs. A pointer to an entry
/// stays valid until that entry is taken.
class IndexedQueue {
 public:
  struct Entry {
    // The first two fields are copied from the job, so that a search reads less memory.
    const Operation* operation = nullptr;
    Time waiting_since;
    /// Breaks ties by arrival. It is negative for a job that was handed back.
    std::int64_t number = 0;
    JobPtr job;
    Ticket ticket;
  };
  /// The jobs that a search is for: those that one of the `machines` can do, and that are `wanted`.
  struct Search {
    std::span<const MachineId> machines;
    std::function<bool(const Entry&)> wanted;
  };

  /// `rule` must outlive the queue. `machines` is the number of machines of the stage.
  IndexedQueue(DispatchRule& rule, std::size_t machines) : rule_(&rule), machines_(machines) {}

  bool empty() const { return size_ == 0; }
  /// Whether a shortlist is worth its cost.
  bool is_long() const { return size_ > kMaxLengthWithoutShortlist; }
  /// The sum of the jobs' mean times.
  Duration work() const { return work_; }
  /// Visits the entries in order. `visit` must not change the queue.
  template <typename Visit>
  void each(const Visit& visit) const {
    // The entries lie scattered in memory, so a long pass would mostly wait for it.
    constexpr std::size_t kAhead = 8;
    for (std::size_t i = 0; i < order_.size(); ++i) {
      if (i + kAhead < order_.size()) {
        const Entry& later = *order_[i + kAhead];
        __builtin_prefetch(&later);
        __builtin_prefetch(&later.ticket.work_left);
        __builtin_prefetch(&later.ticket.order_work);
      }
      if (order_[i]->job) visit(*order_[i]);
    }
  }

  void insert(const Ticket& ticket, JobPtr job);
  /// Removes an entry of this queue, and returns its job.
  JobPtr take(const Entry& entry);

  /// Replaces `list` with a few jobs of each kind, in order: the most urgent that can still be on
  /// time, the shortest relative to their late cost, and the most urgent of each of the `families`.
  /// The rule must not have a fixed order.
  void shortlist(const Search& search, std::span<const FamilyId> families, Time now,
                 std::vector<const Entry*>& list);
  /// Replaces `list` with the `count` jobs that the rule puts first, in the order of the queue. The
  /// rule must have a fixed order.
  void list_first(const Search& search, std::size_t count, std::vector<const Entry*>& list);

 private:
  static constexpr std::size_t kMaxLengthWithoutShortlist = 48;

  struct Key {
    FamilyId family;
    double value = 0;
    Time waiting_since;
    std::int64_t number = 0;

    bool operator<(const Key& other) const {
      if (family != other.family) return family < other.family;
      if (value != other.value) return value < other.value;
      return waiting_since != other.waiting_since ? waiting_since < other.waiting_since
                                                  : number < other.number;
    }
  };
  using Index = std::map<Key, const Entry*>;
  struct IndexedEntry : Entry {
    /// Where it is in the first indices that it belongs in, so that it can leave without a search.
    std::array<Index::iterator, 3> places;
  };
  struct Indices {
    Index by_priority;
    Index by_latest_start;
    Index by_length;
    Index by_family;
  };

  /// Calls `visit(index, key)` for each index that the entry belongs in.
  template <typename Visit>
  void each_index(const Entry& entry, const Visit& visit);
  void index(IndexedEntry& entry);
  void prepare_indices();
  /// Appends the first `count` jobs of `family` whose value in `kind` of index is `from` or more.
  void add_first(Index Indices::* kind, const Search& search, FamilyId family, double from,
                 std::size_t count, std::vector<const Entry*>& list);

  DispatchRule* rule_;
  std::size_t machines_;
  std::deque<IndexedEntry> entries_;
  std::vector<IndexedEntry*> unused_;
  /// An entry that was taken has no job. It stays here until many such entries can go together.
  std::vector<IndexedEntry*> order_;
  std::size_t size_ = 0;
  Duration work_;
  std::int64_t inserted_ = 0;

  // The indices are built when they are first needed, and are then kept up to date until the queue
  // is empty. If a search has to pass over many jobs that are for other machines, they are split:
  // a job that not every machine can do is then in the indices of each of its machines instead.
  bool is_indexed_ = false;
  bool must_split_ = false;
  bool is_split_ = false;
  Indices shared_;
  std::map<MachineId, Indices> by_machine_;
  std::vector<const Index::value_type*> found_;
};

}  // namespace takt
