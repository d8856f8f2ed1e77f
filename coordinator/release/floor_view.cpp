#include "coordinator/release/floor_view.h"

#include <algorithm>

namespace takt {

Duration corrected_load(const Job& job, const Assignment& assignment, std::size_t position) {
  const Duration time =
      job.part->operations[assignment.operation].time_on(assignment.machine).value();
  return time / static_cast<std::int64_t>(job.part->before.whole_operations() + position + 1);
}

const Booking& FloorView::book(const Job& job, bool urgent) {
  Booking booking{job.id, {}, job.awaited == 0, urgent};
  booking.loads.reserve(job.plan.size());
  for (const Assignment& assignment : job.plan) {
    booking.loads.push_back(
        {assignment.machine, corrected_load(job, assignment, booking.loads.size())});
  }
  return book(std::move(booking));
}

const Booking& FloorView::book(Booking booking) {
  for (const auto& [machine, load] : booking.loads) edit(machine).load += load;
  jobs_ += booking.from_pool ? 1 : 0;
  if (booking.from_pool && !booking.loads.empty()) {
    KnownMachine& first = edit(booking.loads.front().machine);
    ++first.fed;
    first.fed_urgently += booking.urgent ? 1 : 0;
  }
  Booked& booked = bookings_[booking.job];
  return booked = {std::move(booking)};
}

void FloorView::on_contact(const Contact& contact) {
  if (contact.peer.role() != Address::Role::machine) return;
  KnownMachine& machine = edit(contact.peer.machine());
  machine.silent = contact.change == Contact::Change::silent;
  if (contact.change == Contact::Change::restarted) machine.status.reset();
}

void FloorView::clear_up_to(Booked& booking, std::size_t done) {
  for (; booking.cleared < std::min(done, booking.loads.size()); ++booking.cleared) {
    const auto [id, load] = booking.loads[booking.cleared];
    KnownMachine& machine = edit(id);
    machine.load -= load;
    if (booking.cleared > 0 || !booking.from_pool) continue;
    --machine.fed;
    machine.fed_urgently -= booking.urgent ? 1 : 0;
  }
}

void FloorView::on_progress(const Progress& progress) {
  const auto booking = bookings_.find(progress.job);
  if (booking != bookings_.end()) clear_up_to(booking->second, progress.done);
}

void FloorView::on_status(MachineId machine, std::shared_ptr<const MachineStatus> status) {
  auto& last = edit(machine).status;
  if (!last || status->number > last->number) last = std::move(status);
}

void FloorView::clear(JobId id) {
  const auto booking = bookings_.find(id);
  if (booking == bookings_.end()) return;
  clear_up_to(booking->second, booking->second.loads.size());
  jobs_ -= booking->second.from_pool ? 1 : 0;
  bookings_.erase(booking);
}

bool FloorView::is_starving(MachineId machine) const {
  const KnownMachine& seen = known(machine);
  return seen.fed == 0 && !seen.silent && seen.status && seen.status->is_idle();
}

bool FloorView::lacks_urgent_work(MachineId machine, Duration allowance, Time now) const {
  const KnownMachine& seen = known(machine);
  return seen.fed_urgently == 0 && !seen.silent && seen.status &&
         seen.status->activity.condition == Condition::up &&
         std::ranges::none_of(seen.status->queue, [&](const Ticket& job) {
           return job.planned_start(allowance) <= now;
         });
}

const FloorView::KnownMachine& FloorView::known(MachineId machine) const {
  return machine.index() < known_.size() ? known_[machine.index()] : unknown_;
}

FloorView::KnownMachine& FloorView::edit(MachineId machine) {
  if (machine.index() >= known_.size()) known_.resize(machine.index() + 1);
  return known_[machine.index()];
}

}  // namespace takt
