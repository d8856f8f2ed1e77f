#include "agents/custody/event_log.h"

#include <algorithm>
#include <utility>

#include "agents/clock_step.h"

namespace takt {
namespace {

using Type = HistoryEvent::Type;

bool is_same_attempt(const Start& one, const Start& other) {
  return one.sequence == other.sequence && one.job == other.job &&
         one.operation == other.operation && one.attempt == other.attempt;
}

Duration worked_until(const EventLogState::Attempt& attempt, Time now) {
  return attempt.worked + std::max(now - attempt.working_since, Duration());
}

}  // namespace

void EventLog::on_start(const Start& start, std::uint32_t epoch, Turn& turn) {
  // After a fence, a start that never went out may come again, with another quantity or setup.
  if (state_.attempt && state_.attempt->started && is_same_attempt(state_.attempt->start, start))
    return;
  // The controller has lost track of the last attempt, if that is still open.
  if (state_.attempt)
    on_done({.sequence = state_.attempt->start.sequence, .failed = true}, turn.now());
  // Until the attempt has started, `working_since` is the earliest time at which it can have.
  state_.attempt = {.start = start, .working_since = turn.now()};
  has_changed_ = true;
  store(epoch, turn);
}

bool EventLog::on_report(const Message& report, std::uint32_t epoch, Turn& turn) {
  const Time now = turn.now();
  if (const auto* started = std::get_if<Started>(&report)) {
    on_work(started->sequence, started->work.get(), now);
  } else if (const auto* done = std::get_if<Done>(&report)) {
    on_done(*done, now);
  } else if (const auto* down = std::get_if<Down>(&report)) {
    on_condition(down->cause, now);
  } else if (std::holds_alternative<Up>(report)) {
    on_condition(Condition::up, now);
  } else if (const auto* state = std::get_if<State>(&report)) {
    // Only an old copy of the journal has an attempt that the controller has long left behind.
    if (state_.attempt && state_.attempt->start.sequence < state->sequence) {
      state_.attempt.reset();
      has_changed_ = true;
    }
    state->busy ? on_work(state->sequence, state->work.get(), now) : on_done(state->done(), now);
    on_condition(state->condition, now);
  }
  return store(epoch, turn);
}

void EventLog::on_clock_step(Duration step, Turn& turn) {
  if (!state_.attempt) return;
  EventLogState::Attempt& attempt = *state_.attempt;
  const EventLogState::Attempt restored =
      restored_.attempt.value_or(EventLogState::Attempt{.working_since = kNever});
  attempt.working_since =
      after_clock_step(attempt.working_since, step, turn.now(), restored.working_since);
  if (attempt.started) {
    attempt.started =
        after_clock_step(*attempt.started, step, turn.now(), restored.started.value_or(kNever));
  }
  turn.store(state_);
}

void EventLog::on_work(std::uint64_t sequence, const WorkReport* work, Time now) {
  if (!state_.attempt || state_.attempt->start.sequence != sequence) return;
  if (work != nullptr && !work->has_begun()) return;
  EventLogState::Attempt& attempt = *state_.attempt;
  if (!attempt.started) {
    attempt.started = std::max(work != nullptr ? now - work->since_start : now, Time());
    attempt.working_since = *attempt.started;
    add_for_attempt(Type::operation_started, *attempt.started,
                    work != nullptr ? work->started_by : "");
  }
  if (work != nullptr && attempt.is_paused != (work->phase == WorkReport::Phase::paused)) {
    attempt.is_paused = !attempt.is_paused;
    add_for_attempt(attempt.is_paused ? Type::operation_paused : Type::operation_resumed, now,
                    work->user);
  }
  run_timer(now);
}

void EventLog::on_done(const Done& done, Time now) {
  if (!state_.attempt || state_.attempt->start.sequence != done.sequence) return;
  EventLogState::Attempt& attempt = *state_.attempt;
  const Start& start = attempt.start;
  const WorkReport* work = done.work.get();
  if (!attempt.started && (work != nullptr ? work->has_begun() : !done.failed)) {
    // The report of its start was missed. Without a `WorkReport`, it is taken to have run to plan.
    attempt.started =
        work != nullptr
            ? std::max(now - work->since_start, Time())
            : std::min(std::max(attempt.working_since, now - start.setup - start.time), now);
    attempt.working_since = *attempt.started;
    add_for_attempt(Type::operation_started, *attempt.started,
                    work != nullptr ? work->started_by : "");
  }
  if (attempt.started) {
    const Time end = std::max(work != nullptr ? now - work->since_end : now, *attempt.started);
    HistoryEvent& event =
        add_for_attempt(done.failed ? Type::operation_failed : Type::operation_finished, end,
                        work != nullptr ? work->user : "");
    event.times = {
        *attempt.started, start.setup, start.time,
        work != nullptr && work->worked > Duration() ? work->worked : worked_until(attempt, end)};
    event.needs_rework = done.needs_rework;
    if (work != nullptr) {
      // A controller that counts whole units reports all of 283.6 as 284.
      if (work->made && *work->made != event.quantity.rounded_up()) event.quantity = *work->made;
      event.scrapped = work->scrapped;
    }
  }
  state_.attempt.reset();
  has_changed_ = true;
}

void EventLog::on_condition(Condition condition, Time now) {
  is_up_ = condition == Condition::up;
  run_timer(now);
  const bool is_broken = condition == Condition::broken;
  if (std::exchange(state_.is_broken, is_broken) != is_broken)
    add(is_broken ? Type::machine_down : Type::machine_up, now);
}

void EventLog::run_timer(Time now) {
  if (!state_.attempt || !state_.attempt->started) return;
  EventLogState::Attempt& attempt = *state_.attempt;
  const bool is_working = is_up_ && !attempt.is_paused;
  if (is_working == (attempt.working_since != kNever)) return;
  attempt.worked = worked_until(attempt, now);
  attempt.working_since = is_working ? now : kNever;
  has_changed_ = true;
}

HistoryEvent& EventLog::add_for_attempt(Type type, Time time, std::string user) {
  const Start& start = state_.attempt.value().start;
  HistoryEvent& event = add(type, time);
  event.job = start.job;
  event.order_id = start.label->order_id;
  event.operation = start.label->operation;
  event.operation_index = start.operation;
  event.attempt = start.attempt;
  event.stage = start.label->stage;
  event.product = start.label->product;
  event.quantity = start.label->quantity;
  event.user = std::move(user);
  return event;
}

HistoryEvent& EventLog::add(Type type, Time time) {
  has_changed_ = true;
  return added_.emplace_back(HistoryEvent{.type = type, .time = time});
}

bool EventLog::store(std::uint32_t epoch, Turn& turn) {
  if (!std::exchange(has_changed_, false)) return false;
  const bool has_events = !added_.empty();
  for (HistoryEvent& event : std::exchange(added_, {})) {
    event.machine = turn.self().machine();
    turn.store(pending_.emplace_back(PendingEvent{{epoch, ++state_.count}, std::move(event)}));
  }
  turn.store(state_);
  return has_events;
}

bool EventLog::on_stored(const EventsStored& stored, Turn& turn) {
  std::size_t dropped = 0;
  for (; !pending_.empty() && pending_.front().mark <= stored.mark; pending_.pop_front(), ++dropped)
    turn.erase_lazily(key_of(pending_.front()));
  return dropped >= kBatchSize;
}

std::optional<EventBatch> EventLog::batch() const {
  if (pending_.empty()) return std::nullopt;
  const auto count = static_cast<std::ptrdiff_t>(std::min(pending_.size(), kBatchSize));
  return EventBatch{
      std::make_shared<std::vector<PendingEvent>>(pending_.begin(), pending_.begin() + count)};
}

}  // namespace takt
