#include "node/controllers/station/station_state.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/dates.h"

#include "agents/clock_step.h"

namespace takt {

Reading StationState::reading(bool machine_can_work) const {
  return {job.id, phase == Phase::done ? job.id : CommandId(),
          phase == Phase::failed ? job.id : CommandId(),
          is_down || !machine_can_work ? PackMl::held
          : has_job()                  ? PackMl::execute
                                       : PackMl::idle};
}

std::optional<WorkReport> StationState::work(Time now) const {
  if (!log) return std::nullopt;
  return log->report(is_recalled         ? WorkReport::Phase::recalled
                     : !log->has_begun() ? WorkReport::Phase::shown
                     : is_paused         ? WorkReport::Phase::paused
                                         : WorkReport::Phase::running,
                     now);
}

void StationState::offer(const Command& command, const std::optional<WatchSettings>& watch,
                         Time now) {
  *this = {.job = command,
           .phase = Phase::offered,
           .is_down = is_down,
           .log = WorkLog(),
           .cursor = cursor,
           .read_until = now};
  if (!watch) return;
  counter = {watch->done_on, watch->is_one_cycle_per_job ? 1 : command.quantity.rounded_up()};
  observe({cursor.state}, *watch, now);
}

void StationState::withdraw(Time now) {
  if (!has_job()) return;
  is_withdrawn = true;
  if (phase != Phase::running) end(Phase::failed, now);
}

void StationState::recall() {
  if (phase != Phase::offered) return;
  is_recalled = true;
  phase = Phase::failed;
}

std::optional<std::string> StationState::press(const Press& press, bool is_watched, Time now) {
  using Action = Press::Action;
  const Action action = press.action;
  if (action == Action::down || action == Action::up) {
    is_down = action == Action::down;
    update_working_time(now);
    return std::nullopt;
  }
  if (press.id != job.id || !has_job()) return "the station's job has changed; check it again";
  if (action == Action::start && has_begun_job()) return "this job has already been started";
  if (action != Action::start && action != Action::fail && !has_begun_job())
    return "this job has not been started; press Start first";

  if (action == Action::done) return finish(press, now);
  if (action == Action::start) {
    counter.forget_ended_cycles();
    phase = is_watched && !counter.has_started ? Phase::loaded : Phase::running;
    log->started_by = press.user;
    begin(now);
  } else if (action == Action::fail) {
    end(Phase::failed, now);
  } else if (is_paused == (action == Action::pause)) {
    return std::nullopt;
  } else {
    is_paused = !is_paused;
    update_working_time(now);
  }
  log->user = press.user;
  return std::nullopt;
}

std::optional<std::string> StationState::finish(const Press& press, Time now) {
  const bool knows_quantity = job.quantity > 0;
  // Takt knows no units, so it takes a whole quantity for pieces, and a part of one for a slip.
  if (job.quantity.is_whole() &&
      !(press.made.value_or(0).is_whole() && press.scrapped.value_or(0).is_whole()))
    return "this job's quantity is a whole number, so report whole numbers";
  const Quantity reported = press.made.value_or(0) + press.scrapped.value_or(0);
  if (knows_quantity && reported > job.quantity) {
    return fmt::format("{} {} are more than this job's quantity, which is {}", reported.text(),
                       job.quantity.is_whole() ? "pieces" : "units", job.quantity.text());
  }
  const Quantity rest = knows_quantity ? job.quantity - reported : 0;
  const Quantity made = press.made.value_or(rest);
  if (made == 0 && (knows_quantity || press.made))
    return "a job with no good piece is not done; press Job failed instead";
  log->made = made;
  log->scrapped = press.scrapped.value_or(press.made ? rest : 0);
  log->user = press.user;
  end(Phase::done, now);
  return std::nullopt;
}

void StationState::observe(const mtconnect::Change& change, const WatchSettings& watch, Time now) {
  if (!has_job()) return;
  const Time time = time_of(change, now);
  const bool was_in_cycle = counter.is_in_cycle;
  counter.observe(change);
  machine_has_problem = !change.state.problem().empty();
  if (counter.is_in_cycle && !was_in_cycle) {
    cycle_began = time;
    is_paused = false;
  }
  if (counter.has_started && (phase == Phase::loaded || watch.starts_on_program)) {
    phase = Phase::running;
    if (!log->has_begun()) begin(time);
  }
  update_working_time(time);
  if (phase != Phase::running || !counter.is_done()) return;
  ended_at = change.timestamp;
  log->made = job.quantity;
  end(Phase::done, time);
}

/// The machine's clock may be wrong. So its time stamp counts only if it lies in the time in which
/// the change must have happened. That time is long only if the stream could not be read.
Time StationState::time_of(const mtconnect::Change& change, Time now) const {
  const std::optional<Date> date = parse_date(change.timestamp).in(DateOrder::unknown);
  if (!date) return now;
  const Time stamped(date->since_1970 - date->offset.value_or(Duration()));
  if (stamped < read_until || stamped > now) return now;
  return log->has_begun() ? std::max(stamped, log->began) : stamped;
}

void StationState::on_clock_step(Duration step, Time now, const StationState& restored) {
  read_until = after_clock_step(read_until, step, now, restored.read_until);
  cycle_began = after_clock_step(cycle_began, step, now, restored.cycle_began);
  if (!log) return;
  const WorkLog restored_log = restored.log.value_or(WorkLog());
  for (Time WorkLog::* instant : {&WorkLog::began, &WorkLog::ended, &WorkLog::working_since})
    (*log).*instant = after_clock_step((*log).*instant, step, now, restored_log.*instant);
}

void StationState::upgrade(Time now) {
  if (log || !has_job()) return;
  log = WorkLog{.began = has_begun_job() ? now : kNever, .is_timed = !has_begun_job()};
  cycle_began = now;
}

void StationState::begin(Time now) {
  log->began = counter.is_in_cycle ? std::min(cycle_began, now) : now;
  update_working_time(log->began);
}

void StationState::end(Phase outcome, Time now) {
  phase = outcome;
  log->ended = now;
  update_working_time(now);
}

void StationState::update_working_time(Time now) {
  if (log) log->set_working(has_begun_job() && !is_paused && !is_down && !machine_has_problem, now);
}

}  // namespace takt
