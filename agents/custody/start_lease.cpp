#include "agents/custody/start_lease.h"

#include <utility>

namespace takt {

void StartLease::request(Start start, const Job& job, Peers& peers, Turn& turn) {
  if (plea_ && plea_->start.sequence == start.sequence) return;
  const Part& part = *job.part;
  start.label = std::make_shared<Label>(
      Label{job.order_id, part.full_name(job.operation), job.current_operation().stage,
            job.current_operation().family, part.fatigue, part.recovery});
  const Starting starting{job.keeper, job.leg(), start.attempt};
  ask_keeper(plea_.emplace(LeaseRequest{std::move(start), starting}), peers, turn);
}

void StartLease::withdraw(const Job& job) {
  if (plea_ && plea_->starting.leg == job.leg()) plea_.reset();
}

void StartLease::ask_keeper(LeaseRequest& plea, Peers& peers, Turn& turn) const {
  plea.asked = turn.link_now();
  plea.at_coordinator = 0;
  plea.at_keeper = peers.link(Address::of(plea.starting.keeper))
                       .send(std::make_shared<Contents>(Contents{plea.starting}), turn);
}

Time StartLease::review(Peers& peers, Turn& turn) {
  if (!plea_) return kNever;
  LeaseRequest& plea = *plea_;
  const Address keeper = Address::of(plea.starting.keeper);
  Link& coordinator = peers.link(Address::coordinator());
  if (peers.link(keeper).is_acknowledged(plea.at_keeper) ||
      (plea.at_coordinator > 0 && coordinator.is_acknowledged(plea.at_coordinator))) {
    if (turn.link_now() - plea.asked < timing_.lease_duration()) {
      turn.send(Address::controller_of(turn.self().machine()), std::move(plea.start));
      plea_.reset();
      return kNever;
    }
    ask_keeper(plea, peers, turn);
  }
  if (plea.at_coordinator > 0) return kNever;
  const Time overdue = plea.asked + timing_.resend;
  if (turn.link_now() < overdue && !peers.is_silent(keeper)) return overdue;
  plea.at_coordinator = coordinator.send(std::make_shared<Contents>(Contents{plea.starting}), turn);
  return kNever;
}

}  // namespace takt
