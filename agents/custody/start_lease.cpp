#include "agents/custody/start_lease.h"

#include <utility>

namespace takt {

void StartLease::request(Start start, const Job& job, Peers& peers, Turn& turn) {
  if (pending_ && pending_->start.sequence == start.sequence) return;
  const Starting starting{job.keeper, job.leg(), start.attempt};
  ask_stage(pending_.emplace(LeaseRequest{std::move(start), starting}), peers, turn);
}

void StartLease::withdraw(const Job& job) {
  if (pending_ && pending_->starting.leg == job.leg()) pending_.reset();
}

void StartLease::ask_stage(LeaseRequest& pending, Peers& peers, Turn& turn) const {
  pending.asked = turn.link_now();
  pending.number_to_coordinator = 0;
  pending.number_to_stage = peers.link(Address::of(pending.starting.keeper))
                                .send(std::make_shared<Contents>(Contents{pending.starting}), turn);
}

Time StartLease::poll(Peers& peers, Turn& turn) {
  if (!pending_) return kNever;
  LeaseRequest& pending = *pending_;
  const Address keeper = Address::of(pending.starting.keeper);
  Link& coordinator = peers.link(Address::coordinator());
  if (peers.link(keeper).is_acknowledged(pending.number_to_stage) ||
      (pending.number_to_coordinator > 0 &&
       coordinator.is_acknowledged(pending.number_to_coordinator))) {
    if (turn.link_now() - pending.asked < timing_.lease_duration()) {
      turn.send(Address::controller_of(turn.self().machine()), std::move(pending.start));
      pending_.reset();
      return kNever;
    }
    ask_stage(pending, peers, turn);
  }
  if (pending.number_to_coordinator > 0) return kNever;
  const Time overdue = pending.asked + timing_.resend;
  if (turn.link_now() < overdue && !peers.is_silent(keeper)) return overdue;
  pending.number_to_coordinator =
      coordinator.send(std::make_shared<Contents>(Contents{pending.starting}), turn);
  return kNever;
}

}  // namespace takt
