#include "engine/projection.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "agents/machine/machine_agent.h"
#include "agents/stage/stage_agent.h"
#include "engine/event_scheduler.h"
#include "engine/simulated_machine.h"

namespace takt {
namespace {

/// These limit a projection. Shifts begin and end for ever, so a deadlocked shop would never run
/// out of events.
constexpr std::size_t kInstantsForAnyState = 100'000;
constexpr std::size_t kInstantsPerOperation = 50;

/// Replaces the coordinator and the desk. It hands out the jobs, and records when orders end.
class Observer final : public Agent, public MachineLog {
 public:
  Observer(const ShopState& state, HandOut hand_out) : state_(&state), hand_out_(hand_out) {
    for (const ShopState::JobState& each : state.jobs) {
      if (orders_.empty() || orders_.back().order != each.job->id.order) {
        orders_.push_back({each.job->id.order, each.release});
        jobs_left_.push_back(0);
      }
      orders_.back().release = std::min(orders_.back().release, each.release);
      ++jobs_left_.back();
      if (each.job->id.order >= state.first_wanted) ++wanted_left_;
    }
  }

  void handle(Address /*from*/, Message& message, Turn& turn) override {
    if (const auto* handover = std::get_if<Handover>(&message)) {
      on_job_finished(*handover->job, turn.now());
    } else if (const auto* wake = std::get_if<Wake>(&message)) {
      if (wake->reason == release_reason()) send(state_->jobs[wake->token], turn);
      if (wake->reason == Wake::Reason::boot && hand_out_ == HandOut::underway_first) {
        turn.wake_at(turn.now(), {Wake::Reason::pull});  // The machines report first.
      } else if (wake->reason == Wake::Reason::boot || wake->reason == Wake::Reason::pull) {
        hand_out(turn);
      }
    }
  }

  Workpiece workpiece(const Start& /*command*/) const override { return {}; }
  void note(const Attempt& attempt) override {
    first_change_ = std::min(first_change_, attempt.end);
    if (state_->lists_operations)
      operations_.push_back({attempt.command.job,
                             attempt.command.operation,
                             attempt.machine,
                             {attempt.setup_start, attempt.end}});
  }
  void note(const Outage& /*outage*/) override {}

  bool is_done() const { return wanted_left_ == 0; }
  Projected result() {
    return {std::make_shared<std::vector<ProjectedOrder>>(std::move(orders_)), first_change_,
            state_->lists_operations
                ? std::make_shared<std::vector<ProjectedOperation>>(std::move(operations_))
                : nullptr};
  }

 private:
  /// The reason sets an alarm's place within its instant.
  Wake::Reason release_reason() const {
    return hand_out_ == HandOut::underway_first ? Wake::Reason::release : Wake::Reason::event;
  }

  void hand_out(Turn& turn) const {
    for (std::size_t i = 0; i < state_->jobs.size(); ++i) {
      const ShopState::JobState& each = state_->jobs[i];
      const bool is_underway = each.job->part->operations.front().is_underway;
      if (each.release > turn.now() || (hand_out_ == HandOut::underway_first && !is_underway)) {
        turn.wake_at(std::max(each.release, turn.now()), {release_reason(), i});
      } else {
        send(each, turn);
      }
    }
  }

  static void send(const ShopState::JobState& each, Turn& turn) {
    auto job = std::make_unique<Job>(*each.job);
    if (each.machine) job->keeper = job->current_operation().stage;
    const Address holder = each.machine ? Address::of(each.machine) : job->destination();
    turn.hand_over(holder, std::move(job));
  }

  void on_job_finished(const Job& job, Time now) {
    const auto order = std::ranges::lower_bound(orders_, job.id.order, {}, &ProjectedOrder::order);
    auto& left = jobs_left_[order - orders_.begin()];
    left -= job.holds;
    if (left == 0) order->end = now;
    if (job.id.order >= state_->first_wanted) wanted_left_ -= job.holds;
  }

  const ShopState* state_;
  HandOut hand_out_;
  std::vector<ProjectedOrder> orders_;
  std::vector<std::size_t> jobs_left_;  // Parallel to `orders_`.
  std::vector<ProjectedOperation> operations_;
  std::size_t wanted_left_ = 0;
  Time first_change_ = kNever;
};

/// What the machine's agent would find in its journal after a restart.
MachineWork work_of(MachineId machine, const Tooling& tooling, const ShopState& state) {
  const auto running = std::ranges::find(state.jobs, machine, &ShopState::JobState::machine);
  if (running == state.jobs.end()) return {tooling};
  const Job& job = *running->job;
  return {tooling, Start{1, job.id, job.operation, 1, {}, running->left}};
}

/// Moves the machines' maintenance into their calendars.
void move_maintenance(ShopState& state, FloorSettings& floor) {
  for (std::size_t i = 0; i < floor.machines.size(); ++i) {
    MachineProfile& profile = floor.machines[i].profile;
    profile.shifts =
        profile.shifts.with_closures(std::exchange(state.machines.at(i).maintenance, {}));
    for (StageSettings& stage : floor.stages) {
      const auto known = std::ranges::find(stage.machines, profile.id, &MachineProfile::id);
      if (known != stage.machines.end()) *known = profile;
    }
  }
}

void adapt_for_projection(HouseRules& rules) {
  rules.link.reset();
  Policy& policy = rules.policy;
  policy.patience.reset();
  policy.projection = false;
  for (RuleSpec* rule : {&policy.routing, &policy.dispatch}) {
    if (rule->custom) *rule = rule->custom->substitute();
  }
  if (follows_plan(policy)) policy.routing = {std::string(kRoutingUnderGoal)};
}

}  // namespace

FloorSettings for_projection(FloorSettings floor) {
  for (StageSettings& stage : floor.stages) {
    adapt_for_projection(stage.rules);
    stage.progress_to_coordinator = false;
  }
  for (MachineSettings& machine : floor.machines) {
    adapt_for_projection(machine.rules);
    machine.status_to_coordinator = machine.progress_to_coordinator = false;
    machine.learns_slowness = false;
  }
  return floor;
}

Projected project(const FloorSettings& floor, const ShopState& state, HandOut hand_out) {
  const auto has_maintenance = [](const ShopState::MachineState& machine) {
    return !machine.maintenance.empty();
  };
  if (std::ranges::any_of(state.machines, has_maintenance)) {
    FloorSettings closed = floor;
    ShopState rest = state;
    move_maintenance(rest, closed);
    return project(closed, rest, hand_out);
  }
  Observer observer(state, hand_out);
  const ShopState empty_state;
  Observer desk(empty_state, HandOut::at_once);
  std::deque<StageAgent> stages;
  std::deque<MachineAgent> agents;
  std::deque<Machine> machines;
  std::deque<SimulatedMachine> controllers;
  EventScheduler scheduler(state.now);
  scheduler.connect(Address::coordinator(), observer);
  scheduler.connect(Address::desk(), desk);
  for (const StageSettings& stage : floor.stages)
    scheduler.connect(Address::of(stage.id), stages.emplace_back(stage));
  for (std::size_t i = 0; i < floor.machines.size(); ++i) {
    const MachineProfile& profile = floor.machines[i].profile;
    const auto& [tooling, available, slowness, maintenance] = state.machines.at(i);
    MachineAgent& agent = agents.emplace_back(floor.machines[i]);
    agent.recall(work_of(profile.id, tooling, state));
    if (slowness != floor.machines[i].slowness) agent.recall(Learned{{{"slowness", slowness}}});
    Machine& machine = machines.emplace_back(
        Machine{.shifts = profile.shifts, .variation = Distribution::fixed(slowness)});
    if (available > state.now) machine.breakdowns.push_back({state.now, available});
    scheduler.connect(Address::of(profile.id), agent);
    scheduler.connect(
        Address::controller_of(profile.id),
        controllers.emplace_back(
            profile.id, "", machine,
            SimulatedMachine::Run{.start = state.now, .confirms_starts = false}, observer));
  }

  std::size_t instants = kInstantsForAnyState;
  for (const ShopState::JobState& each : state.jobs)
    instants += kInstantsPerOperation * each.job->part->operations.size();
  for (scheduler.run_instant(); !observer.is_done() && instants > 0; --instants) {
    if (!scheduler.has_event_by(Time(kLongestTime))) break;
    scheduler.advance();
    scheduler.run_instant();
  }
  return observer.result();
}

}  // namespace takt
