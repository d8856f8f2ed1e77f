#include "agents/custody/held_jobs.h"

#include <algorithm>

namespace takt {

void HeldJobs::add(std::shared_ptr<const Job> job, Turn& turn) {
  const HeldJob held{turn.now(), std::move(job)};
  recall(held);
  turn.store(held);
}

void HeldJobs::remove(const Job& job, Turn& turn) {
  auto held = jobs_.lower_bound({job.id.order, 0});
  while (held != jobs_.end() && held->first.order == job.id.order) {
    const Job& other = *held->second.job;
    const bool is_joined = job.awaited == 0 && other.part->joins == job.id.part;
    if (other.id.part == job.id.part || is_joined) {
      turn.erase(key_of(held->second));
      held = jobs_.erase(held);
    } else {
      ++held;
    }
  }
}

void HeldJobs::remove_all(Turn& turn) {
  for (const auto& [key, held] : jobs_) turn.erase(key_of(held));
  jobs_.clear();
}

std::vector<HeldJob> HeldJobs::all() const {
  std::vector<HeldJob> all;
  all.reserve(jobs_.size());
  for (const auto& [key, held] : jobs_) all.push_back(held);
  std::ranges::stable_sort(all, {}, &HeldJob::since);
  return all;
}

}  // namespace takt
