#include "agents/dispatch/deadline_guard.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace takt::dispatch {

void DeadlineGuard::reset(std::size_t size) {
  jobs_.clear();
  room_.assign(size, NAN);
}

void DeadlineGuard::compute() {
  std::ranges::sort(jobs_, {},
                    [](const Job& job) { return std::pair(job.time_left, job.position); });
  give_up_jobs();
  least_room_ = HUGE_VAL;
  double work_before = 0;
  for (const Job& job : jobs_) {
    if (!job.is_kept) continue;
    room_[job.position] = least_room_;
    least_room_ = std::min(least_room_, (job.time_left - job.length) * machines_ - work_before);
    work_before += job.length;
  }
}

bool DeadlineGuard::may_go_first(std::uint32_t position, double length) const {
  return length <= (std::isnan(room_[position]) ? least_room_ : room_[position]);
}

void DeadlineGuard::give_up_jobs() {
  const auto worth = [](const Job& job) { return job.late_cost / std::max(job.length, 1.0); };
  double work_before = 0;
  for (auto job = jobs_.begin(); job != jobs_.end(); ++job) {
    while (job->is_kept && work_before / machines_ + job->length > job->time_left) {
      auto least = job;
      for (auto other = jobs_.begin(); other != job; ++other) {
        if (other->is_kept && worth(*other) < worth(*least)) least = other;
      }
      least->is_kept = false;
      if (least != job) work_before -= least->length;
    }
    if (job->is_kept) work_before += job->length;
  }
}

}  // namespace takt::dispatch
