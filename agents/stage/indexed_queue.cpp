#include "agents/stage/indexed_queue.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "shop/check.h"

namespace takt {
namespace {

using Entry = IndexedQueue::Entry;

constexpr std::size_t kMaxLengthWithoutShortlist = 48;
constexpr int kMostUrgent = 14;
constexpr int kShortest = 6;
constexpr int kOfEachFamily = 4;

std::pair<Time, std::int64_t> queue_key(const Entry& entry) {
  return {entry.waiting_since, entry.number};
}

double latest_start_of(const Entry& entry) {
  const Ticket& job = entry.ticket;
  return job.latest_end == kNever ? kNever.since_zero().real() + job.mean_time.real()
                                  : (job.latest_end - job.mean_time).since_zero().real();
}

auto start_key(const Entry& entry) {
  return std::tuple(FamilyId(), latest_start_of(entry), entry.number);
}

auto length_key(const Entry& entry) {
  constexpr double kLeastCost = 1e-6;
  const Ticket& job = entry.ticket;
  const double length = (job.mean_time + job.work_left / job.operations_left).real();
  return std::tuple(FamilyId(), length / std::max<double>(job.late_cost, kLeastCost), entry.number);
}

auto family_key(const Entry& entry) {
  return std::tuple(entry.ticket.tooling.family, latest_start_of(entry), entry.number);
}

}  // namespace

void IndexedQueue::insert(const Ticket& ticket, JobPtr job) {
  ++inserted_;
  const std::int64_t number = job->returned ? -inserted_ : inserted_;
  auto entry = std::make_unique<Entry>(
      Entry{&job->current_operation(), job->waiting_since, number, ticket, std::move(job)});
  if (!by_length_.empty()) index(*entry);
  work_ += ticket.mean_time;
  const auto position = std::ranges::upper_bound(entries_, queue_key(*entry), {},
                                                 [](const auto& each) { return queue_key(*each); });
  entries_.insert(position, std::move(entry));
}

void IndexedQueue::index(const Entry& entry) {
  by_latest_start_.emplace(start_key(entry), &entry);
  by_length_.emplace(length_key(entry), &entry);
  by_family_.emplace(family_key(entry), &entry);
}

JobPtr IndexedQueue::take(const Entry& entry) {
  if (!by_length_.empty()) {
    by_latest_start_.erase(start_key(entry));
    by_length_.erase(length_key(entry));
    by_family_.erase(family_key(entry));
  }
  work_ -= entry.ticket.mean_time;
  const auto position = std::ranges::lower_bound(entries_, queue_key(entry), {},
                                                 [](const auto& each) { return queue_key(*each); });
  TAKT_CHECK(position != entries_.end() && position->get() == &entry,
             "an entry is taken from its own queue");
  JobPtr job = std::move((*position)->job);
  entries_.erase(position);
  return job;
}

void IndexedQueue::list_all(const Filter& wanted, std::vector<const Entry*>& list) const {
  list.clear();
  for (const auto& entry : entries_) {
    if (wanted(*entry)) list.push_back(entry.get());
  }
}

void IndexedQueue::shortlist(const Filter& wanted, std::span<const FamilyId> families, Time now,
                             std::vector<const Entry*>& list) {
  if (entries_.size() <= kMaxLengthWithoutShortlist) {
    list_all(wanted, list);
    return;
  }
  if (by_length_.empty()) {
    for (const auto& entry : entries_) index(*entry);
  }
  list.clear();
  const auto add = [&](const Index& index, FamilyId family, double from, int count) {
    for (auto next = index.lower_bound({family, from, INT64_MIN});
         count > 0 && next != index.end() && std::get<FamilyId>(next->first) == family; ++next) {
      if (!wanted(*next->second)) continue;
      list.push_back(next->second);
      --count;
    }
  };
  add(by_latest_start_, {}, now.since_zero().real(), kMostUrgent);
  add(by_length_, {}, -HUGE_VAL, kShortest);
  for (const FamilyId family : families) {
    add(by_family_, family, now.since_zero().real(), kOfEachFamily);
    add(by_family_, family, -HUGE_VAL, 1);
  }
  std::ranges::sort(list, {}, [](const Entry* entry) { return queue_key(*entry); });
  list.erase(std::ranges::unique(list).begin(), list.end());
}

}  // namespace takt
