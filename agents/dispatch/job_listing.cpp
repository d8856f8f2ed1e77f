#include "agents/dispatch/job_listing.h"

#include <algorithm>

namespace takt {

std::vector<ListedJob> list_jobs(std::vector<const Job*> jobs, MachineId machine) {
  constexpr std::ptrdiff_t kOfEachKind = 50;
  std::erase_if(jobs, [&](const Job* job) { return !job->current_operation().time_on(machine); });
  if (std::ssize(jobs) > 2 * kOfEachKind) {
    std::ranges::partial_sort(jobs.begin() + kOfEachKind, jobs.begin() + 2 * kOfEachKind,
                              jobs.end(), {},
                              [](const Job* job) { return std::pair(job->due, job->id); });
    jobs.resize(2 * kOfEachKind);
  }
  std::vector<ListedJob> listed;
  listed.reserve(jobs.size());
  for (const Job* job : jobs) {
    Ticket ticket = job->ticket(job->operation, job->remaining_work(job->operation));
    ticket.time = job->rework.value_or(job->current_operation().time_on(machine).value());
    listed.push_back({job->id, job->revision, Label::of(*job), ticket});
  }
  return listed;
}

}  // namespace takt
