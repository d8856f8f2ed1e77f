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
  for (const auto& [machine, load] : booking.loads) find_or_add(machine).load += load;
  jobs_ += booking.from_pool ? 1 : 0;
  if (booking.from_pool && !booking.loads.empty()) {
    KnownMachine& first = find_or_add(booking.loads.front().machine);
    ++first.incoming;
    first.incoming_urgent += booking.urgent ? 1 : 0;
  }
  OpenBooking& booked = bookings_[booking.job];
  return booked = {std::move(booking)};
}

void FloorView::on_contact(const Contact& contact) {
  if (contact.peer.role() != Address::Role::machine) return;
  KnownMachine& machine = find_or_add(contact.peer.machine());
  machine.silent = contact.change == Contact::Change::silent;
  if (contact.change == Contact::Change::restarted) machine.status.reset();
}

void FloorView::clear_up_to(OpenBooking& booking, std::size_t done) {
  for (; booking.cleared < std::min(done, booking.loads.size()); ++booking.cleared) {
    const auto [id, load] = booking.loads[booking.cleared];
    KnownMachine& machine = find_or_add(id);
    machine.load -= load;
    if (booking.cleared > 0 || !booking.from_pool) continue;
    --machine.incoming;
    machine.incoming_urgent -= booking.urgent ? 1 : 0;
  }
}

void FloorView::on_progress(const Progress& progress) {
  const auto booking = bookings_.find(progress.job);
  if (booking != bookings_.end()) clear_up_to(booking->second, progress.done);
}

void FloorView::on_status(MachineId machine, std::shared_ptr<const MachineStatus> status) {
  auto& last = find_or_add(machine).status;
  if (!last || status->number > last->number) last = std::move(status);
}

bool FloorView::clear(JobId id) {
  const auto booking = bookings_.find(id);
  if (booking == bookings_.end()) return false;
  clear_up_to(booking->second, booking->second.loads.size());
  jobs_ -= booking->second.from_pool ? 1 : 0;
  bookings_.erase(booking);
  return true;
}

std::vector<JobId> FloorView::booked_jobs() const {
  std::vector<JobId> jobs;
  jobs.reserve(bookings_.size());
  for (const auto& [job, booking] : bookings_) jobs.push_back(job);
  return jobs;
}

bool FloorView::is_starving(MachineId machine) const {
  const KnownMachine& state = known(machine);
  return state.incoming == 0 && !state.silent && state.status && state.status->is_idle();
}

bool FloorView::lacks_urgent_work(MachineId machine, Duration allowance, Time now) const {
  const KnownMachine& state = known(machine);
  return state.incoming_urgent == 0 && !state.silent && state.status &&
         state.status->activity.condition == Condition::up &&
         std::ranges::none_of(state.status->queue, [&](const Ticket& job) {
           return job.planned_start(allowance) <= now;
         });
}

FloorView::KnownMachine& FloorView::find_or_add(MachineId machine) {
  if (machine.index() >= known_.size()) known_.resize(machine.index() + 1);
  return known_[machine.index()];
}

}  // namespace takt
