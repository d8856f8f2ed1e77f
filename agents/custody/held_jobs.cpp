#include "agents/custody/held_jobs.h"

#include <algorithm>

namespace takt {

void HeldJobs::add(std::shared_ptr<const Job> job, Turn& turn) {
  const HeldJob held{turn.now(), std::move(job)};
  recall(held);
  turn.store(held);
}

void HeldJobs::remove(const Job& job, Turn& turn) {
  const auto erase = [&](auto held) {
    turn.erase(key_of(held->second));
    return jobs_.erase(held);
  };
  auto held = jobs_.lower_bound(job.id);
  if (held != jobs_.end() && held->first == job.id) held = erase(held);
  if (job.awaited > 0 || job.part->awaited == 0) return;
  // An assembly's parts come after it, and before any job that joins something above it.
  while (held != jobs_.end() && held->first.order == job.id.order) {
    const PartIndex joins = held->second.job->part->joins;
    if (joins == kNoPart || joins < job.id.part) return;
    held = joins == job.id.part ? erase(held) : std::next(held);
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
