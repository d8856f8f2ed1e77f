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

void BidRound::open(JobPtr routed, const std::vector<OperationIndex>& ready, Time now) {
  job = std::move(routed);
  began = now;
  candidates.clear();
  bids.clear();
  for (const OperationIndex operation : ready) {
    const auto candidate = static_cast<std::uint32_t>(candidates.size());
    const RemainingWork remaining_work = job->remaining_work(operation);
    candidates.push_back({operation, remaining_work, job->ticket(operation, remaining_work)});
    for (const auto& [machine, time] : job->part->operations[operation].times) {
      Bid& bid = bids.emplace_back();
      bid.candidate = candidate;
      bid.machine = machine;
      bid.time = bid.forecast.stay = time;
    }
  }
  unanswered = bids.size();
}

void BidRound::add_rest_of_route() {
  const Part& part = *job->part;
  for (OperationIndex later = 0; later < part.operations.size(); ++later) {
    if (!job->state.is_open_after(part, later, kNoOperation)) continue;
    for (const auto& [machine, time] : part.operations[later].times) {
      if (std::ranges::find(bids, machine, &Bid::machine) != bids.end()) continue;
      bids.push_back({.machine = machine, .time = time, .for_load_only = true});
    }
  }
  unanswered = bids.size();
}

}  // namespace takt
