#include "agents/custody/dispatched_jobs.h"

#include <algorithm>
#include <utility>

#include "shop/check.h"

namespace takt {

void DispatchedJobs::add(RoutedJob routed, Turn& turn) {
  TAKT_CHECK(!copies_.contains(routed.job->leg()), "each leg of a job is dispatched once");
  recall(routed);
  turn.store(std::move(routed));
}

void DispatchedJobs::on_starting(const Starting& starting, Turn& turn) {
  const auto copy = copies_.find(starting.leg);
  if (copy == copies_.end() || starting.attempt <= copy->second.started) return;
  copy->second.started = starting.attempt;
  turn.store(copy->second);
}

void DispatchedJobs::on_arrived(const Arrived& arrived, Turn& turn) {
  if (const auto copy = copies_.extract(arrived.leg)) turn.erase(key_of(copy.mapped()));
}

void DispatchedJobs::on_fence(const Fence& fence, Turn& turn) {
  const OpenFence opened{{fence.machine, fence.epoch, fence.witnesses}};
  Fencing& fencing = fences_.try_emplace(fence.machine, opened).first->second.fencing;
  if (fencing.awaited > 0) --fencing.awaited;
  turn.store(fencing);
}

void DispatchedJobs::on_epoch(const MachineEpoch& current, Time link_now) {
  OpenFence& missed = missed_fences_[current.machine];
  if (current.epoch <= missed.fencing.epoch || fences_.contains(current.machine)) return;
  const bool has_old_copy = std::ranges::any_of(copies_, [&](const auto& entry) {
    return entry.second.machine == current.machine && entry.second.epoch < current.epoch;
  });
  missed = {{current.machine, current.epoch}, has_old_copy ? link_now + wait_ : kNever};
}

Time DispatchedJobs::finish_due_fences(Turn& turn) {
  Time next = kNever;
  for (auto& [machine, missed] : missed_fences_) {
    if (turn.link_now() >= missed.ends && reissue(missed.fencing, turn)) missed.ends = kNever;
    next = std::min(next, std::max(missed.ends, turn.link_now() + kMillisecond));
  }
  for (auto fence = fences_.begin(); fence != fences_.end();) {
    OpenFence& open = fence->second;
    if (open.fencing.awaited == 0) open.ends = std::min(open.ends, turn.link_now() + wait_);
    if (turn.link_now() >= open.ends && continue_fence(open.fencing, turn)) {
      fence = fences_.erase(fence);
    } else {
      next = std::min(next, std::max(open.ends, turn.link_now() + kMillisecond));
      ++fence;
    }
  }
  return next;
}

bool DispatchedJobs::reissue(Fencing& fencing, Turn& turn) {
  std::size_t found = 0;
  std::erase_if(copies_, [&](const auto& entry) {
    const RoutedJob& copy = entry.second;
    if (copy.machine != fencing.machine || copy.epoch >= fencing.epoch || ++found > kReissuedAtOnce)
      return false;
    turn.erase(key_of(copy));
    auto job = std::make_unique<Job>(*copy.job);
    if (copy.started > 0) {
      job->attempt = copy.started;
      job->doubted_at = copy.machine;
      turn.hand_over(Address::coordinator(), std::move(job));
    } else {
      ++fencing.reissued;
      job->returned = true;
      turn.hand_over(turn.self(), std::move(job));
    }
    return true;
  });
  return found <= kReissuedAtOnce;
}

bool DispatchedJobs::continue_fence(Fencing& fencing, Turn& turn) {
  if (!reissue(fencing, turn)) {
    turn.store(fencing);
    return false;
  }
  turn.erase(key_of(fencing));
  turn.send(Address::coordinator(), Fenced{fencing.machine, fencing.reissued});
  return true;
}

}  // namespace takt
