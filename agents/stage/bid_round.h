#pragma once

#include <vector>

#include "agents/protocol/messages.h"
#include "shop/plant.h"

namespace takt {

/// When `job` can be at `stage` after transport, and never before `now`. For an assembly, it is
/// when the last of its parts can be there.
Time arrival_at(StageId stage, const Job& job, const Transport& transport, Time now);

/// A job that a stage is routing, and the bids of the machines that could take it.
struct BidRound {
  /// An operation that could come next.
  struct Candidate {
    OperationIndex operation = 0;
    RemainingWork remaining_work;
    Ticket ticket;
  };

  /// The forecast of one machine for one candidate.
  struct Bid {
    /// An index into `candidates`.
    std::uint32_t candidate = 0;
    MachineId machine;
    /// The operation's planned time on this machine.
    Duration time;
    /// Whether the machine is further along the route. It is then asked only for its load.
    bool for_load_only = false;
    bool answered = false;
    /// How many jobs the stage had forwarded towards this machine when it asked.
    std::uint64_t forwarded = 0;
    /// Until the machine answers, this is the forecast of an idle machine.
    Forecast forecast;
  };

  JobPtr job;
  Time began;
  std::vector<Candidate> candidates;
  std::vector<Bid> bids;
  std::size_t unanswered = 0;

  /// Begins a new round, with one bid for each of the `ready` operations and each of its machines.
  void open(JobPtr routed, const std::vector<OperationIndex>& ready, Time now);
  /// Adds a bid for each other machine that the job may still visit.
  void add_rest_of_route();

  /// The candidate's ticket, with the time on the bid's machine. The next call may overwrite it.
  const Ticket& ticket_for(const Bid& bid) {
    Ticket& ticket = candidates[bid.candidate].ticket;
    ticket.time = bid.time;
    return ticket;
  }
};

}  // namespace takt
