#include "coordinator/projection/job_tracker.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace takt {

namespace {

/// Nobody knows when a drain ends. It is taken to last as long again as it has, and at least this.
constexpr Duration kShortestDrain = kDay;

/// A route may be long, and this is much quicker than comparing the marks one by one.
bool have_same_marks(const RouteState& a, const RouteState& b, std::size_t from, std::size_t end) {
  return std::memcmp(&a.marks[from], &b.marks[from], end - from) == 0;
}

}  // namespace

JobTracker::JobTracker(const FloorSettings& floor) : floor_settings_(&floor) {
  for (const MachineSettings& machine : floor.machines) {
    const std::size_t index = machine.profile.id.index();
    machines_.resize(std::max(machines_.size(), index + 1));
    machines_[index].shifts = &machine.profile.shifts;
    machines_[index].activity = {.tooling = {.family = machine.set_up_for},
                                 .slowness = machine.slowness};
  }
  for (const StageSettings& stage : floor.stages) {
    stage_sizes_.resize(std::max<std::size_t>(stage_sizes_.size(), stage.id.index() + 1), 1);
    stage_sizes_[stage.id.index()] =
        static_cast<double>(stage.machines.size() - stage.former_machines.size());
  }
  work_.resize(stage_sizes_.size());
}

void JobTracker::add(JobPtr job) {
  add_to_totals(*job, 1);
  const JobId key = job->id;
  jobs_[key].job = std::move(job);
}

void JobTracker::note_release(JobId id, std::vector<Assignment> route, Time when) {
  const auto found = jobs_.find(id);
  if (found == jobs_.end()) return;
  found->second.released = when;
  if (route.empty()) return;
  update(found->second, [&](Job& job) { job.fix_route(std::move(route)); });
}

void JobTracker::remove(JobId id) {
  erase_parts_of(id);
  if (const auto found = jobs_.find(id); found != jobs_.end()) erase(found);
}

void JobTracker::remove(OrderNumber order) {
  for (auto next = jobs_.lower_bound({order, 0});
       next != jobs_.end() && next->first.order == order;)
    next = erase(next);
}

JobTracker::TrackedMachine* JobTracker::find_machine(Address address) {
  const bool is_known =
      address.role() == Address::Role::machine && address.index() < machines_.size();
  return is_known ? &machines_[address.index()] : nullptr;
}

void JobTracker::on_report(Address from, const Report& report, Time now) {
  TrackedMachine* machine = report.machine ? find_machine(from) : nullptr;
  if (report.job) on_position(*report.job, machine != nullptr ? from.machine() : MachineId(), now);
  if (machine == nullptr) return;
  machine->activity = *report.machine;
  machine->reported_at = now;
  const bool is_broken = report.machine->condition == Condition::broken;
  machine->broken_since =
      is_broken ? std::optional(machine->broken_since.value_or(now)) : std::nullopt;
  if (!report.machine->busy) machine->running.reset();
}

void JobTracker::on_contact(const Contact& contact, Time now) {
  if (TrackedMachine* machine = find_machine(contact.peer)) {
    machine->silent_since =
        contact.change == Contact::Change::silent ? std::optional(now) : std::nullopt;
  }
}

void JobTracker::on_finished(const HistoryEvent& event) {
  const auto found = jobs_.find(event.job.value());
  if (found == jobs_.end()) return;
  TrackedJob& tracked = found->second;
  if (RouteState state = tracked.job->state;
      state.is_ready(*tracked.job->part, event.operation_index)) {
    state.choose(*tracked.job->part, event.operation_index);
    const Report::Phase phase =
        event.needs_rework ? Report::Phase::waiting : Report::Phase::finished;
    on_position({found->first, state, event.operation_index, phase}, event.machine, event.time);
  }
  if (event.scrapped == 0) return;
  // An assembly is made only as often as its scarcest part.
  for (auto next = found; next != jobs_.end();) {
    update(next->second, [&](Job& job) { job.limit_quantity(event.quantity); });
    next = jobs_.find({next->first.order, next->second.job->part->joins});
  }
}

void JobTracker::on_revise(const Revise& revise) {
  for (auto next = jobs_.lower_bound({revise.order, 0});
       next != jobs_.end() && next->first.order == revise.order; ++next)
    update(next->second, [&](Job& job) { revise.apply(job); });
}

void JobTracker::on_use(const MachineUse& use) {
  if (TrackedMachine* machine = find_machine(Address::of(use.machine))) machine->use = use;
}

void JobTracker::on_clock_step(Duration step) {
  for (TrackedMachine& machine : machines_) {
    machine.reported_at += step;
    if (machine.broken_since) *machine.broken_since += step;
    if (machine.silent_since) *machine.silent_since += step;
  }
}

void JobTracker::each_job(OrderNumber order, const Visitor& visit) const {
  for (auto next = jobs_.lower_bound({order, 0}); next != jobs_.end() && next->first.order == order;
       ++next)
    with_job(next->first, visit);
}

void JobTracker::with_job(JobId id, const Visitor& visit) const {
  const auto found = jobs_.find(id);
  if (found == jobs_.end()) return;
  const auto& [job, released, machine, copy] = found->second;
  visit(*job, machine && machines_[machine.index()].running == id ? machine : MachineId());
}

std::optional<Time> JobTracker::expected_end(MachineId machine, JobId job, Time now) const {
  if (machine.index() >= machines_.size() || machines_[machine.index()].running != job)
    return std::nullopt;
  const TrackedMachine& tracked = machines_[machine.index()];
  return tracked.shifts->finish(now, remaining_time(tracked, now));
}

void JobTracker::on_position(const Report::Position& position, MachineId machine, Time now) {
  const auto& [key, state, operation, phase] = position;
  const auto found = jobs_.find(key);
  if (found == jobs_.end()) return;
  TrackedJob& tracked = found->second;
  const Part& part = *tracked.job->part;

  if (state.done < tracked.job->state.done || !state.fits(part)) return;
  if (operation != kNoOperation && !state.is_ready(part, operation)) return;
  const bool is_at_machine = phase != Report::Phase::waiting;
  if (is_at_machine && (operation == kNoOperation || !part.operations[operation].time_on(machine)))
    return;

  if (tracked.job->awaited > 0) erase_parts_of(key);
  tracked.copy.reset();
  Job& job = *tracked.job;
  job.awaited = 0;
  set_state(job, state);
  job.operation = operation;
  job.origins.clear();
  // A job that has left its fixed route will not follow the rest of it.
  if (state.done < job.plan.size() && job.plan[state.done].operation != operation) job.plan.clear();
  if (phase == Report::Phase::finished) {
    add_to_totals(part, operation, -1);
    job.finish_operation(machine, now);
  }
  tracked.released = tracked.released.value_or(now);
  tracked.machine = phase == Report::Phase::running ? machine : MachineId();
  if (tracked.machine) machines_[machine.index()].running = key;
}

void JobTracker::update(TrackedJob& tracked, const std::function<void(Job&)>& change) {
  tracked.copy.reset();
  add_to_totals(*tracked.job, -1);
  change(*tracked.job);
  add_to_totals(*tracked.job, 1);
}

void JobTracker::set_state(Job& job, const RouteState& state) {
  constexpr std::size_t kBlock = 64;
  const Part& part = *job.part;
  for (OperationIndex index = job.state.done; part.is_plain() && index < state.done; ++index)
    add_to_totals(part, index, -1);
  for (std::size_t from = 0; from < state.marks.size(); from += kBlock) {
    const std::size_t end = std::min(from + kBlock, state.marks.size());
    if (have_same_marks(state, job.state, from, end)) continue;
    for (auto index = static_cast<OperationIndex>(from); index < end; ++index) {
      const bool is_open = state.marks[index] == RouteState::Mark::open;
      if (is_open != (job.state.marks[index] == RouteState::Mark::open))
        add_to_totals(part, index, is_open ? 1 : -1);
    }
  }
  job.state = state;
}

void JobTracker::add_to_totals(const Job& job, int sign) {
  const Part& part = *job.part;
  for (OperationIndex index = part.is_plain() ? job.state.done : 0; index < part.operations.size();
       ++index) {
    if (part.is_plain() || job.state.marks[index] == RouteState::Mark::open)
      add_to_totals(part, index, sign);
  }
}

void JobTracker::add_to_totals(const Part& part, OperationIndex index, int sign) {
  const double share = part.own.operations / static_cast<double>(part.operations.size());
  const Operation& operation = part.operations[index];
  operations_ += sign;
  work_.at(operation.stage.index()) += sign * share * operation.mean_time.real();
}

JobTracker::Jobs::iterator JobTracker::erase(Jobs::iterator job) {
  add_to_totals(*job->second.job, -1);
  return jobs_.erase(job);
}

void JobTracker::erase_parts_of(JobId assembly) {
  // In the order of parts, an assembly's parts come after it and before its next sibling.
  for (auto next = jobs_.upper_bound(assembly);
       next != jobs_.end() && next->first.order == assembly.order;) {
    const PartIndex joins = next->second.job->part->joins;
    if (joins == kNoPart || joins < assembly.part) return;
    next = erase(next);
  }
}

Duration JobTracker::work_for(StageId stage) const {
  if (stage.index() >= work_.size()) return {};
  const double work = work_.at(stage.index()) / stage_sizes_.at(stage.index());
  return Duration::nearest(std::clamp(work, 0.0, kLongestTime.real()));
}

Duration JobTracker::remaining_time(const TrackedMachine& machine, Time now) {
  const Duration passed =
      machine.broken_since ? Duration()
                           : machine.shifts->open_time({std::min(machine.reported_at, now), now});
  const Duration left = machine.activity.running - passed;
  // The longer an operation is overdue, the longer it is likely to take.
  return std::max(left, -left / 2);
}

ShopState JobTracker::state(Time now,
                            const std::function<Time(const Job&)>& expected_release) const {
  ShopState state{now};
  state.jobs.reserve(jobs_.size());
  std::vector<bool> has_job(machines_.size());
  for (const auto& [key, tracked] : jobs_) {
    if (tracked.job->paused) continue;
    if (!tracked.copy) tracked.copy = std::make_shared<const Job>(*tracked.job);
    ShopState::JobState& job_state = state.jobs.emplace_back(
        ShopState::JobState{tracked.copy, tracked.released ? std::min(*tracked.released, now)
                                                           : expected_release(*tracked.job)});
    if (!tracked.machine) continue;
    const TrackedMachine& machine = machines_[tracked.machine.index()];
    if (machine.running == key) {
      job_state.machine = tracked.machine;
      job_state.left = remaining_time(machine, now).scaled(1 / machine.activity.slowness);
      has_job[tracked.machine.index()] = true;
    } else {  // The machine has moved on to other work, so a report was lost.
      auto moved_on = std::make_shared<Job>(*tracked.job);
      moved_on->finish_operation(tracked.machine, now);
      job_state.job = std::move(moved_on);
    }
  }
  for (const MachineSettings& settings : floor_settings_->machines) {
    const std::size_t index = settings.profile.id.index();
    state.machines.push_back(state_of(machines_[index], has_job[index], now));
  }
  return state;
}

ShopState::MachineState JobTracker::state_of(const TrackedMachine& machine, bool has_job,
                                             Time now) {
  ShopState::MachineState state{machine.activity.tooling, now, machine.activity.slowness};
  if (const auto since = machine.broken_since ? machine.broken_since : machine.silent_since) {
    // If a repair is overdue or of unknown length, assume that it needs as long again as it has
    // taken.
    const Time expected = machine.reported_at + machine.activity.repair;
    state.available = expected > now ? expected : now + (now - *since);
  }
  const Time free = machine.activity.busy || has_job
                        ? machine.shifts->finish(state.available, remaining_time(machine, now))
                        : state.available;
  if (!has_job) state.available = free;
  // A machine that is out of use first finishes the job that it has begun.
  for (const auto& [from, to] : machine.use.maintenance) {
    const Interval left{from <= now ? free : from, to};
    if (left.from < left.to) state.maintenance.push_back(left);
  }
  if (const auto since = machine.use.drained_since)
    state.maintenance.push_back({free, free + std::max(now - *since, kShortestDrain)});
  return state;
}

}  // namespace takt
