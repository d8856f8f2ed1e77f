#include "agents/machine/station_queue.h"

namespace takt {

void StationQueue::add_stage_jobs(std::vector<ListedJob>& jobs, const Job* present) {
  // A stage's list may be older than the hand-over of one of its jobs.
  std::set<JobId> here;
  if (present != nullptr) here.insert(present->id);
  for (const ListedJob& listed : jobs) here.insert(listed.job);
  for (const auto& [stage, list] : at_stages_) {
    for (const ListedJob& listed : *list.jobs) {
      if (here.insert(listed.job).second) jobs.push_back(listed);
    }
  }
  ranked_.clear();
  for (const ListedJob& listed : jobs) ranked_.emplace(listed.job, listed.revision);
}

std::vector<ListedJob> StationQueue::rank(std::vector<ListedJob> own, const Job* present,
                                          DispatchRule& rule, const SetupTable& setups,
                                          Activity activity, Time now) {
  std::vector<ListedJob> jobs = std::move(own);
  add_stage_jobs(jobs, present);
  std::vector<Ticket> tickets;
  tickets.reserve(jobs.size());
  for (const ListedJob& listed : jobs)
    tickets.emplace_back(listed.ticket).time = activity.expect(listed.ticket.time);
  std::vector<ListedJob> best;
  while (!jobs.empty() && best.size() <= JobList::kShown) {
    for (Ticket& ticket : tickets) ticket.setup = setups.between(activity.tooling, ticket.tooling);
    const auto next = static_cast<std::ptrdiff_t>(rule.pick(tickets, now));
    activity.tooling = tickets[next].tooling;
    best.push_back(std::move(jobs[next]));
    jobs.erase(jobs.begin() + next);
    tickets.erase(tickets.begin() + next);
  }
  return best;
}

}  // namespace takt
