#include "agents/stage/machine_views.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace takt {

void begin_leg(JobPtr job, const Ticket& ticket, MachineId machine, std::uint64_t receipt,
               Turn& turn) {
  job->origins.clear();
  job->returned = false;
  ++job->legs;
  job->keeper = ticket.tooling.stage;
  job->urgency = ticket.urgency;
  job->receipt = receipt;
  turn.hand_over(Address::of(machine), std::move(job));
}

void MachineView::send(JobPtr job, const Ticket& ticket, Turn& turn) {
  in_flight.add(ticket);
  begin_leg(std::move(job), ticket, profile.id, in_flight.sent(), turn);
}

MachineViews::MachineViews(const StageSettings& settings) : stage_(settings.id) {
  views_.reserve(settings.machines.size());
  for (const MachineProfile& profile : settings.machines) {
    by_id_.resize(std::max<std::size_t>(by_id_.size(), profile.id.index() + 1));
    MachineView& view = views_.emplace_back(MachineView{profile});
    by_id_[profile.id.index()] = &view;
    view.is_former = std::ranges::count(settings.former_machines, profile.id) > 0;
    present_ += view.is_former ? 0 : 1;
  }
  update_all_take_jobs();
}

void MachineViews::update_all_take_jobs() {
  all_take_jobs_ =
      present_ == views_.size() && std::ranges::all_of(views_, &MachineView::takes_jobs);
}

bool MachineViews::can_do(const Operation& operation) {
  return std::ranges::any_of(operation.times, [&](const MachineTime& eligible) {
    return find(eligible.machine) != nullptr;
  });
}

bool MachineViews::has_present_machine(const Operation& operation) {
  return std::ranges::any_of(operation.times, [&](const MachineTime& eligible) {
    const MachineView* view = find(eligible.machine);
    return view != nullptr && !view->is_former;
  });
}

MachineView& MachineViews::at(MachineId machine) {
  MachineView* view = find(machine);
  if (view == nullptr)
    throw std::out_of_range("a job names a machine that does not belong to its stage");
  return *view;
}

MachineView* MachineViews::quickest_idle(const Operation& operation, Ticket& ticket) {
  MachineView* quickest = nullptr;
  for (const MachineTime& eligible : operation.times) {
    MachineView* machine = find_for(operation, eligible.machine);
    if (machine == nullptr || !machine->is_idle()) continue;
    const Duration setup =
        machine->profile.setups.between(machine->status->activity.tooling, ticket.tooling);
    if (quickest != nullptr && setup + eligible.time >= ticket.setup + ticket.time) continue;
    quickest = machine;
    ticket.setup = setup;
    ticket.time = eligible.time;
  }
  return quickest;
}

void MachineViews::on_status(MachineId machine, std::shared_ptr<const MachineStatus> status,
                             Time now) {
  MachineView* view = find(machine);
  if (view == nullptr || status->number <= view->status->number) return;
  view->status_time = now;
  view->queued_work = {};
  for (const Ticket& ticket : status->queue) view->queued_work += ticket.time;
  for (const Receipt& receipt : status->receipts) {
    if (receipt.stage == stage_) view->in_flight.seen(receipt.jobs);
  }
  view->status = std::move(status);
}

bool MachineViews::on_beat(MachineId machine, const Beat& beat) {
  MachineView* view = find(machine);
  if (view == nullptr) return false;
  const bool broken = beat.condition.value_or(Condition::broken) == Condition::broken;
  return std::exchange(view->broken, broken) && !broken;
}

bool MachineViews::on_use(MachineId machine, const MachineUse& use) {
  MachineView* view = find(machine);
  if (view == nullptr || use.version < view->use_version) return false;
  if (std::exchange(view->use_version, use.version) != use.version) {
    if (!view->planned_shifts) view->planned_shifts = view->profile.shifts;
    view->profile.shifts = view->planned_shifts->with_closures(use.maintenance);
  }
  const bool was_out = std::exchange(view->out_of_use, use.drained_since.has_value());
  update_all_take_jobs();
  return was_out && !view->out_of_use;
}

void MachineViews::on_other_settings(MachineId machine, const Beat& beat) {
  MachineView* view = find(machine);
  if (view != nullptr && view->status->number == 0 && beat.jobs == 0 &&
      beat.condition == Condition::up)
    view->in_flight.clear();
}

void MachineViews::on_contact(const Contact& contact) {
  const bool is_machine = contact.peer.role() == Address::Role::machine;
  MachineView* view = is_machine ? find(contact.peer.machine()) : nullptr;
  if (view == nullptr) return;
  view->silent = contact.change == Contact::Change::silent;
  update_all_take_jobs();
  if (contact.change != Contact::Change::restarted) return;
  view->status = std::make_shared<MachineStatus>();
  view->queued_work = {};
  view->in_flight.clear();
}

}  // namespace takt
