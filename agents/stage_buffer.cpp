#include "agents/stage_buffer.h"

#include <algorithm>
#include <utility>

namespace takt {

void StageBuffer::add(JobPtr job, Turn& turn) {
  if (!job->returned) job->waiting_since = turn.now();
  const Ticket ticket = job->ticket(job->operation, job->prospect(job->operation));
  queue_.insert_by_wait(ticket, std::move(job));
  review(turn);
}

void StageBuffer::review(Turn& turn) {
  if (!queue_.empty() && has_idle_machine()) alarm_.set(turn);
}

bool StageBuffer::has_idle_machine() const {
  return std::ranges::any_of(machines_->all(), &MachineView::is_idle);
}

void StageBuffer::make_offers(Turn& turn) {
  alarm_.rang();
  while (has_idle_machine()) {
    match_jobs();
    if (matches_.empty()) return;
    const std::size_t best = rule_->pick(tickets_, turn.now());
    matches_[best].machine->send(queue_.take(matches_[best].place), tickets_[best], turn);
  }
}

void StageBuffer::match_jobs() {
  matches_.clear();
  tickets_.clear();
  for (std::size_t place = 0; place < queue_.size(); ++place) {
    Ticket ticket = queue_.tickets()[place];
    MachineView* quickest = nullptr;
    for (const MachineTime& able : queue_.job(place).in_hand().times) {
      MachineView* machine = machines_->find(able.machine);
      if (machine == nullptr || !machine->is_idle()) continue;
      const Duration setup =
          machine->profile.setups.between(machine->status->activity.tooling, ticket.tooling);
      if (quickest != nullptr && setup + able.time >= ticket.setup + ticket.time) continue;
      quickest = machine;
      ticket.setup = setup;
      ticket.time = able.time;
    }
    if (quickest == nullptr) continue;
    matches_.push_back({place, quickest});
    tickets_.push_back(ticket);
    if (rule_->is_fifo()) return;
  }
}

void StageBuffer::withdraw(OrderNumber order, Turn& turn) {
  queue_.take_each([&](const Job& job) { return job.order == order; },
                   [&](JobPtr job) { turn.hand_over(Address::coordinator(), std::move(job)); });
}

}  // namespace takt
