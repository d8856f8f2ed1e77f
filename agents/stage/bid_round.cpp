#include "agents/stage/bid_round.h"

#include <algorithm>
#include <utility>

namespace takt {

Time arrival_at(StageId stage, const Job& job, const Transport& transport, Time now) {
  if (transport.rules.empty()) return now;
  Time there = now;
  for (const Origin& origin : job.origins) {
    // The last holder's clock may be ahead of this one.
    there = std::max(there, std::min(origin.left, now) + transport.between(origin.stage, stage));
  }
  return there;
}

void Enquiry::open(JobPtr routed, const std::vector<OperationIndex>& ready) {
  job = std::move(routed);
  candidates.clear();
  leads.clear();
  for (const OperationIndex operation : ready) {
    const auto candidate = static_cast<std::uint32_t>(candidates.size());
    const Prospect prospect = job->prospect(operation);
    candidates.push_back({operation, prospect, job->ticket(operation, prospect)});
    for (const auto& [machine, time] : job->part->operations[operation].times) {
      Lead& lead = leads.emplace_back();
      lead.candidate = candidate;
      lead.machine = machine;
      lead.time = lead.forecast.stay = time;
    }
  }
  unheard = leads.size();
}

void Enquiry::add_rest_of_route() {
  const Part& part = *job->part;
  for (OperationIndex later = 0; later < part.operations.size(); ++later) {
    if (!job->state.is_open_after(part, later, kNoOperation)) continue;
    for (const auto& [machine, time] : part.operations[later].times) {
      if (std::ranges::find(leads, machine, &Lead::machine) != leads.end()) continue;
      leads.push_back({.machine = machine, .time = time, .for_load_only = true});
    }
  }
  unheard = leads.size();
}

}  // namespace takt
