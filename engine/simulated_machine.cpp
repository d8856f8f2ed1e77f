#include "engine/simulated_machine.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "shop/run_limits.h"
#include "shop/text.h"

namespace takt {

namespace {

Condition condition_in(Availability::State state) {
  if (state == Availability::State::up) return Condition::up;
  return state == Availability::State::stopped ? Condition::broken : Condition::off_shift;
}

[[noreturn, gnu::noinline]] void refuse_second_start(const std::string& machine) {
  throw std::runtime_error("machine " + machine +
                           " received a start while it was running another job");
}

}  // namespace

using Outcome = ScheduledOperation::Outcome;

SimulatedMachine::SimulatedMachine(MachineId id, const Scenario& scenario, MachineLog& log,
                                   bool confirms_starts)
    : SimulatedMachine(id, scenario.names.machines[id], scenario.plant.machines[id.index()],
                       {.seed = scenario.seed,
                        .unit = scenario.unit,
                        .warm_up = scenario.warm_up,
                        .confirms_starts = confirms_starts},
                       log) {}

SimulatedMachine::SimulatedMachine(MachineId id, std::string name, const Machine& machine, Run run,
                                   MachineLog& log)
    : id_(id),
      run_(run),
      log_(&log),
      needs_random_(machine.variation != Distribution::fixed(1.0) || machine.slowness != 1 ||
                    machine.rework.chance > 0),
      as_of_(run.start),
      machine_(&machine),
      name_(std::move(name)),
      condition_since_(run.start),
      breakdowns_(machine, name_, run.seed),
      breakdown_(breakdowns_.next()) {
  if (machine_->worker) fatigue_.emplace(*machine_->worker, run.unit);
}

[[gnu::flatten]] void SimulatedMachine::handle(Address /*from*/, Message& message, Turn& turn) {
  advance_to(turn.now());
  // Work that ends just as the machine stops is done. An alarm that was set before a pause does
  // nothing, because work is still left.
  if (attempt_ && condition_ == Condition::up && work_left_.total() == Duration()) finish(turn);
  if (turn.now() >= next_update_) update_condition(turn);

  if (const auto* command = std::get_if<Start>(&message)) {
    if (command->sequence > sequence_) start(*command, turn);
  } else if (const auto* query = std::get_if<Query>(&message)) [[unlikely]] {
    turn.send(Address::of(id_),
              State{sequence_, attempt_.has_value(), condition_, expected_repair(turn.now()),
                    query->token, last_done_.needs_rework, last_done_.rework_time});
  }
}

void SimulatedMachine::start(const Start& command, Turn& turn) {
  if (attempt_) refuse_second_start(name_);
  sequence_ = command.sequence;
  const Time now = turn.now();
  attempt_.emplace(id_, command, now, command.setup > Duration() ? kNever : now, now, Outcome::done,
                   0.0);
  work_left_ = {command.setup, command.time};
  if (fatigue_ || needs_random_) vary_attempt();
  if (run_.confirms_starts) turn.send(Address::of(id_), Started{sequence_});
  schedule_finish(turn);
}

[[gnu::noinline]] void SimulatedMachine::vary_attempt() {
  Attempt& attempt = attempt_.value();
  const Start& command = attempt.command;
  if (fatigue_) {
    const Workpiece workpiece = log_->workpiece(command);
    fatigue_->use_rates(workpiece.fatigue, workpiece.recovery);
  }
  if (needs_random_) {
    // The stream is keyed by the attempt, so that every policy gets the same random draws.
    const Random random = Random(run_.seed)
                              .of(log_->workpiece(command).key)
                              .of(command.operation)
                              .of(command.attempt);
    Random variation = random.of("variation");
    const double factor = machine_->variation.draw(variation) * machine_->slowness;
    work_left_.processing =
        Duration::nearest(std::min(command.time.real() * factor, kLongestTime.real()));
    if (command.attempt == 1 && random.of("rework").chance(machine_->rework.chance)) {
      attempt.outcome = Outcome::rework;
    }
  }
}

void SimulatedMachine::schedule_finish(Turn& turn) const {
  if (attempt_ && condition_ == Condition::up) turn.wake_at(turn.now() + work_left_.total(), {});
}

void SimulatedMachine::finish(Turn& turn) {
  Attempt& attempt = attempt_.value();
  attempt.end = turn.now();
  if (fatigue_) [[unlikely]]
    attempt.rejects = fatigue_->rejects();
  log_->note(attempt);
  const bool failed = attempt.outcome == Outcome::rework;
  last_done_ = {sequence_, failed,
                failed ? attempt.command.time.scaled(machine_->rework.share) : Duration()};
  last_end_ = turn.now();
  turn.send(Address::of(id_), last_done_);
  attempt_.reset();
}

[[gnu::noinline]] void SimulatedMachine::update_condition(Turn& turn) {
  const Time now = turn.now();
  if (now < skip_end_) {
    skip(turn);
    return;
  }
  while (breakdown_.down.to <= now) breakdown_ = breakdowns_.next();
  // Breakdowns are drawn one at a time, so only the present or the next one is known.
  const Availability availability(machine_->shifts, {&breakdown_.down, 1});
  next_update_ = availability.next_change(now);
  if (next_update_ != kNever) turn.wake_at(next_update_, {});

  const Condition condition = condition_in(availability.state_at(now));
  if (condition == condition_) return;
  end_outage(now);
  condition_ = condition;
  condition_since_ = now;
  if (condition == Condition::up) {
    turn.send(Address::of(id_), Up{});
    schedule_finish(turn);
  } else {
    turn.send(Address::of(id_), Down{condition, expected_repair(now)});
  }
}

void SimulatedMachine::skip(Turn& turn) {
  end_outage(turn.now());
  for (std::int64_t count = 0; as_of_ < skip_end_; ++count) {
    if (count > kMaxIdleBreakdowns) {
      throw InputError({}, fmt::format("machine {} breaks down over {} times while the floor is "
                                       "empty; give it a longer 'uptime', or shorten the wait",
                                       quote(name_), kMaxIdleBreakdowns));
    }
    while (breakdown_.down.to <= as_of_) breakdown_ = breakdowns_.next();
    record_shifts(std::min(breakdown_.down.from, skip_end_), &MachineTimes::idle);
    record_shifts(std::min(breakdown_.down.to, skip_end_), &MachineTimes::down);
  }
  if (fatigue_) fatigue_->rest(skip_end_ - turn.now());
  condition_since_ = next_update_ = skip_end_;
  turn.wake_at(next_update_, {});
}

void SimulatedMachine::record_shifts(Time end, Duration MachineTimes::* use) {
  const Interval measured{std::max(as_of_, run_.warm_up), end};
  as_of_ = std::max(as_of_, end);
  if (measured.to <= measured.from) return;
  const Duration open = machine_->shifts.open_time(measured);
  times_.*use += open;
  times_.off_shift += measured.length() - open;
}

Duration SimulatedMachine::expected_repair(Time now) const {
  if (condition_ != Condition::broken) return {};
  return std::max(breakdown_.down.from + breakdown_.expected - now, Duration());
}

void SimulatedMachine::end_outage(Time now) {
  if (condition_ == Condition::up) return;
  const auto cause =
      condition_ == Condition::broken ? Outage::Cause::breakdown : Outage::Cause::off_shift;
  log_->note(Outage{id_, cause, {condition_since_, now}});
}

void SimulatedMachine::advance_to(Time now) {
  if (now == as_of_) return;
  if (condition_ != Condition::up) {
    record_time(now - as_of_,
                condition_ == Condition::broken ? &MachineTimes::down : &MachineTimes::off_shift);
    return;
  }
  if (!attempt_) {
    record_time(now - as_of_, &MachineTimes::idle);
    return;
  }
  const OperationWork done = work_left_.advance(now - as_of_);
  if (done.setup > Duration()) {
    record_time(done.setup, &MachineTimes::setup);
    if (work_left_.setup == Duration()) attempt_->start = as_of_;
  }
  record_time(done.processing, &MachineTimes::working);
}

void SimulatedMachine::record_time(Duration length, Duration MachineTimes::* use) {
  const Time measured_from = std::max(as_of_, run_.warm_up);
  as_of_ += length;
  if (as_of_ > measured_from) times_.*use += as_of_ - measured_from;
  if (!fatigue_) [[likely]]
    return;
  if (use == &MachineTimes::working || use == &MachineTimes::setup) {
    fatigue_->work(length);
  } else {
    fatigue_->rest(length);
  }
}

MachineTimes SimulatedMachine::stop(Time end) {
  advance_to(end);
  end_outage(end);
  if (attempt_) {
    attempt_->start = std::min(attempt_->start, end);
    attempt_->end = end;
    attempt_->outcome = Outcome::unfinished;
    log_->note(*attempt_);
  }
  return times_;
}

}  // namespace takt
