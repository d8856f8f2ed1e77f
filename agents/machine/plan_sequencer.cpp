#include "agents/machine/plan_sequencer.h"

#include <algorithm>
#include <utility>

namespace takt {

bool PlanSequencer::on_programme(const Programme& programme, const Job* running) {
  programme_ = programme;
  slots_.clear();
  for (const Itinerary& itinerary : *programme.itineraries) {
    for (const Itinerary::Visit& visit : itinerary.visits) {
      if (visit.machine == machine_ && visit.turn > 0) slots_.push_back({itinerary.job, visit});
    }
  }
  std::ranges::stable_sort(slots_, {}, [](const Slot& slot) { return slot.visit.turn; });
  if (running != nullptr) remove_slot(*running);
  return true;
}

bool PlanSequencer::on_contact(const Contact& contact) {
  if (contact.peer == Address::coordinator())
    coordinator_is_silent_ = contact.change == Contact::Change::silent;
  return true;
}

bool PlanSequencer::on_cancel(OrderNumber order) {
  std::erase_if(slots_, [&](const Slot& slot) { return slot.job.order == order; });
  return true;
}

void PlanSequencer::on_start(const Job& job, Duration length, Turn& turn) {
  remove_slot(job);
  turn.send(Address::coordinator(),
            Underway{job.id, job.state.done, length,
                     std::make_shared<const std::vector<Assignment>>(job.plan)});
}

void PlanSequencer::remove_slot(const Job& job) {
  std::erase_if(slots_, [&](const Slot& slot) { return slot.is_for(job); });
}

bool PlanSequencer::redirect(Job& job) const {
  if (job.plan_version >= programme_.version) return false;
  job.plan_version = programme_.version;
  const std::vector<Itinerary>& all = *programme_.itineraries;
  const auto key = [](const Itinerary& each) { return each.job; };
  const auto own = std::ranges::lower_bound(all, job.id, {}, key);
  if (own == all.end() || key(*own) != job.id) return false;
  job.change_plan(own->assignments());
  return job.planned_machine() && job.planned_machine() != machine_ && !job.rework;
}

std::optional<std::size_t> PlanSequencer::pick(Queue& queue, Time free_since, Turn& turn) {
  std::size_t best = 0;
  auto first = slots_.end();
  for (std::size_t position = 0; position < queue.size(); ++position) {
    const auto slot = std::ranges::find_if(
        slots_, [&](const Slot& each) { return each.is_for(queue.job(position)); });
    if (slot == slots_.end()) return position;
    if (slot < first) best = position;
    first = std::min(first, slot);
  }
  if (first == slots_.begin() || coordinator_is_silent_ || !programme_.grace) return best;
  const Time deadline = std::max(first[-1].visit.start, free_since) + *programme_.grace;
  if (turn.now() >= deadline) {
    slots_.erase(slots_.begin(), first);
    return best;
  }
  if (std::exchange(alarm_, deadline) != deadline) turn.wake_at(deadline, {Wake::Reason::event});
  return std::nullopt;
}

}  // namespace takt
