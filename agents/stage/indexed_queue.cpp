#include "agents/stage/indexed_queue.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "shop/check.h"

namespace takt {
namespace {

using Entry = IndexedQueue::Entry;

constexpr std::size_t kMostUrgent = 14;
constexpr std::size_t kShortest = 6;
constexpr std::size_t kOfEachFamily = 4;
constexpr std::size_t kMaxPassedOver = 100;
/// Taken entries are cleared out when there is one for this many jobs.
constexpr std::size_t kJobsPerTakenEntry = 8;

constexpr auto kQueueKey = [](const Entry* entry) {
  return std::pair(entry->waiting_since, entry->number);
};

double latest_start_of(const Ticket& job) {
  return job.latest_end == kNever ? kNever.since_zero().real() + job.mean_time.real()
                                  : (job.latest_end - job.mean_time).since_zero().real();
}

double length_per_cost(const Ticket& job) {
  constexpr double kLeastCost = 1e-6;
  const double length = (job.mean_time + job.work_left / job.operations_left).real();
  return length / std::max<double>(job.late_cost, kLeastCost);
}

}  // namespace

template <typename Visit>
void IndexedQueue::each_index(const Entry& entry, const Visit& visit) {
  const Ticket& job = entry.ticket;
  const auto visit_all = [&](Indices& indices) {
    if (rule_->has_fixed_order()) {
      visit(indices.by_priority,
            Key{{}, rule_->priority(job, {}).value(), entry.waiting_since, entry.number});
      return;
    }
    visit(indices.by_latest_start, Key{{}, latest_start_of(job), {}, entry.number});
    visit(indices.by_length, Key{{}, length_per_cost(job), {}, entry.number});
    if (job.tooling.family)
      visit(indices.by_family, Key{job.tooling.family, latest_start_of(job), {}, entry.number});
  };
  if (!is_split_ || entry.operation->times.size() >= machines_) {
    visit_all(shared_);
    return;
  }
  for (const MachineTime& eligible : entry.operation->times)
    visit_all(by_machine_[eligible.machine]);
}

void IndexedQueue::insert(const Ticket& ticket, JobPtr job) {
  if (unused_.empty()) unused_.push_back(&entries_.emplace_back());
  IndexedEntry* entry = unused_.back();
  unused_.pop_back();
  ++inserted_;
  const std::int64_t number = job->returned ? -inserted_ : inserted_;
  *entry = {{&job->current_operation(), job->waiting_since, number, std::move(job), ticket}};
  if (is_indexed_) index(*entry);
  ++size_;
  work_ += ticket.mean_time;
  const bool is_last = order_.empty() || kQueueKey(order_.back()) < kQueueKey(entry);
  order_.insert(
      is_last ? order_.end() : std::ranges::upper_bound(order_, kQueueKey(entry), {}, kQueueKey),
      entry);
}

void IndexedQueue::index(IndexedEntry& entry) {
  std::size_t count = 0;
  each_index(entry, [&](Index& keys, const Key& key) {
    const auto place = keys.emplace(key, &entry).first;
    if (count < entry.places.size()) entry.places.at(count++) = place;
  });
}

JobPtr IndexedQueue::take(const Entry& entry) {
  TAKT_CHECK(entry.job != nullptr, "an entry is taken once");
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-*-cast): the queue owns its entries
  auto& own = static_cast<IndexedEntry&>(const_cast<Entry&>(entry));
  if (is_indexed_) {
    std::size_t count = 0;
    each_index(entry, [&](Index& keys, const Key& key) {
      keys.erase(count < own.places.size() ? own.places.at(count++) : keys.find(key));
    });
  }
  work_ -= entry.ticket.mean_time;
  JobPtr job = std::move(own.job);
  if (--size_ == 0) is_indexed_ = false;
  if ((order_.size() - size_) * kJobsPerTakenEntry > size_) {
    std::erase_if(order_, [&](IndexedEntry* each) {
      if (!each->job) unused_.push_back(each);
      return !each->job;
    });
  }
  return job;
}

void IndexedQueue::prepare_indices() {
  if (is_indexed_ && is_split_ == must_split_) return;
  is_indexed_ = true;
  is_split_ = must_split_;
  shared_ = {};
  for (IndexedEntry* entry : order_) {
    if (entry->job) index(*entry);
  }
}

void IndexedQueue::add_first(Index Indices::* kind, const Search& search, FamilyId family,
                             double from, std::size_t count, std::vector<const Entry*>& list) {
  found_.clear();
  const auto look_in = [&](const Index& keys) {
    const std::size_t enough = found_.size() + count;
    std::size_t passed_over = 0;
    for (auto next = keys.lower_bound({family, from, Time(Duration(INT64_MIN)), INT64_MIN});
         found_.size() < enough && next != keys.end() && next->first.family == family; ++next) {
      if (search.wanted(*next->second)) {
        found_.push_back(&*next);
      } else if (++passed_over > kMaxPassedOver) {
        must_split_ = true;
      }
    }
  };
  look_in(shared_.*kind);
  if (is_split_) {
    for (const MachineId machine : search.machines) look_in(by_machine_[machine].*kind);
    std::ranges::sort(found_, [](const auto* a, const auto* b) { return a->first < b->first; });
    found_.erase(std::ranges::unique(found_, {}, &Index::value_type::second).begin(), found_.end());
    found_.resize(std::min(found_.size(), count));
  }
  for (const Index::value_type* each : found_) list.push_back(each->second);
}

void IndexedQueue::shortlist(const Search& search, std::span<const FamilyId> families, Time now,
                             std::vector<const Entry*>& list) {
  prepare_indices();
  list.clear();
  add_first(&Indices::by_latest_start, search, {}, now.since_zero().real(), kMostUrgent, list);
  add_first(&Indices::by_length, search, {}, -HUGE_VAL, kShortest, list);
  for (const FamilyId family : families) {
    add_first(&Indices::by_family, search, family, now.since_zero().real(), kOfEachFamily, list);
    add_first(&Indices::by_family, search, family, -HUGE_VAL, 1, list);
  }
  std::ranges::sort(list, {}, kQueueKey);
  list.erase(std::ranges::unique(list).begin(), list.end());
}

void IndexedQueue::list_first(const Search& search, std::size_t count,
                              std::vector<const Entry*>& list) {
  prepare_indices();
  list.clear();
  add_first(&Indices::by_priority, search, {}, -HUGE_VAL, count, list);
  std::ranges::sort(list, {}, kQueueKey);
}

}  // namespace takt
