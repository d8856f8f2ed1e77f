#pragma once

#include <vector>

#include "agents/protocol/messages.h"
#include "shop/plant.h"

namespace takt {

/// When `job` can be at `stage`: for an assembly, when the last of its parts can.
Time arrival_at(StageId stage, const Job& job, const Transport& transport, Time now);

/// A job that a stage is routing, and what it has gathered about the machines that could have it.
struct BidRound {
  /// An operation that could come next.
  struct Candidate {
    OperationIndex operation = 0;
    RemainingWork remaining_work;
    Ticket ticket;
  };

  /// One machine, for one candidate.
  struct Bid {
    std::uint32_t candidate = 0;
    MachineId machine;
    Duration time;
    bool for_load_only = false;  ///< the machine lies further along the route
    bool answered = false;
    std::uint64_t forwarded =
        0;              ///< how many jobs the stage had passed on towards it, when it asked
    Forecast forecast;  ///< that of an idle machine, until it is heard
  };

  JobPtr job;
  std::vector<Candidate> candidates;
  std::vector<Bid> bids;
  std::size_t unanswered = 0;

  /// Starts afresh, with a lead for each machine that can do one of the `ready` operations.
  void open(JobPtr routed, const std::vector<OperationIndex>& ready);
  /// Adds a lead for each other machine that the job may still visit.
  void add_rest_of_route();

  /// It holds until the next call.
  const Ticket& ticket_for(const Bid& bid) {
    Ticket& ticket = candidates[bid.candidate].ticket;
    ticket.time = bid.time;
    return ticket;
  }
};

}  // namespace takt
