#include "node/controllers/job_supervisor.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "agents/host_services.h"

namespace takt {
namespace {

/// No more than this counts between two polls, so that a pause of the driver ends no wait.
constexpr Duration kMaxPollStep = kMillisecond * 100;

}  // namespace

void JobSupervisor::poll(Time now) {
  const Duration step = std::clamp(now - std::exchange(last_poll_, now), Duration(), kMaxPollStep);
  status_ = device_->status();
  if (const std::optional<Reading> reading = status_.reading) {
    watch_machine(*reading, step);
    if (has_job()) follow_command(*reading, now, step);
  } else {
    attempt_.last_problem = status_.problem;
  }
  if (has_job() && attempt_.is_withdrawn && status_.progress == CommandProgress::dropped)
    finish(Outcome::unsent, "");
  report_phase();
  update_problem();
}

void JobSupervisor::on_start(const Start& start, Command command, Time now) {
  poll(now);
  if (!status_.reading || !watch_.is_ready(*status_.reading)) return;
  const std::optional<Handshake> accepted = handshake_.accept_start(start, *status_.reading);
  if (!accepted) return;
  watch_.planned = start.setup + start.time;
  if (!store(*accepted)) return;
  command.id = accepted->id;
  attempt_ = {.command = std::move(command)};
  confirm(now);
  issue_command(now);
  report_started();
}

void JobSupervisor::on_query(const Query& query, Time now) {
  if (has_job() && query.confirmed == handshake_.sequence) confirm(now);
  if (query.withdrawn != 0) withdraw(query.withdrawn);
  if (query.recalled != 0) recall(query.recalled);
  if (!disk_error_.empty()) store(handshake_);  // It finds out whether the disk works again.
  poll(now);
  if (std::exchange(agent_has_problem_, !problem_.empty()) || agent_has_problem_)
    host_->send_to_agent(DeviceProblem{problem_});
  if (!status_.reading) return;
  State answer = state();
  answer.token = query.token;
  host_->send_to_agent(std::move(answer));
}

State JobSupervisor::state() const {
  State state = handshake_.state(condition_);
  if (station_ == nullptr) return state;
  state.is_station = true;
  state.users_version = station_->users_version();
  if (state.work || state.sequence == 0) return state;
  if (std::optional<WorkReport> work = station_->work_on(handshake_.id))
    state.work = std::make_shared<const WorkReport>(std::move(*work));
  return state;
}

std::optional<WorkReport::Phase> JobSupervisor::station_phase() const {
  const auto work = station_ != nullptr ? station_->work_on(handshake_.id) : std::nullopt;
  return work ? std::optional(work->phase) : std::nullopt;
}

void JobSupervisor::report_phase() {
  if (has_job() && station_phase() != attempt_.reported_phase) report_started();
}

void JobSupervisor::report_started() {
  attempt_.reported_phase = station_phase();
  host_->send_to_agent(Started{handshake_.sequence, state().work});
}

void JobSupervisor::watch_machine(const Reading& reading, Duration step) {
  const StartWatch before = watch_;
  watch_.observe(reading);
  if (watch_ != before) store(handshake_);
  const bool wants_ready = !has_job() || status_.progress == CommandProgress::dropped;
  const bool is_not_ready = reading.condition() == Condition::up && !watch_.is_ready(reading);
  not_ready_for_ = wants_ready && is_not_ready ? not_ready_for_ + step : Duration();
  const bool is_overdue = has_job() && watch_.id == handshake_.id && watch_.is_overdue(reading);
  overdue_for_ = is_overdue ? overdue_for_ + step : Duration();
  // The condition is sent before any `Done`, so that a machine that has failed gets no next job.
  report_condition(reading);
}

void JobSupervisor::follow_command(const Reading& reading, Time now, Duration step) {
  const std::optional<Outcome> outcome = handshake_.outcome_in(reading);
  if (outcome) attempt_.unknown_for = {};
  // The driver may have stopped during a recall, or before the page could show the job.
  const bool is_recalled =
      outcome ? outcome == Outcome::failed && station_phase() == WorkReport::Phase::recalled
              : station_ != nullptr && status_.progress == CommandProgress::settled;
  if (outcome == Outcome::done) {
    finish(Outcome::done, "");
  } else if (is_recalled) {
    finish(Outcome::recalled, "");
  } else if (outcome == Outcome::failed) {
    // A device that still claims a stalled command would refuse every job in the queue.
    if (watch_.phase == StartWatch::Phase::cleared) watch_.give_up(reading);
    report_condition(reading);
    finish(Outcome::failed, "the device reports the failure of command");
  } else if (outcome) {
    const bool is_stalled =
        watch_.id == handshake_.id && watch_.phase == StartWatch::Phase::stalled;
    if (!is_stalled && overdue_for_ <= watch_.time_limit(reading, timing_)) return;
    watch_.give_up(reading);
    report_condition(reading);
    finish(Outcome::failed, fmt::format("the machine rests in state {}, and does not run command",
                                        text_of(reading.state)));
  } else if (status_.progress != CommandProgress::dropped) {
    await_echo(step);
  } else if (attempt_.issues >= kMaxIssues) {
    finish(Outcome::unsent,
           fmt::format("the link was too slow or failed{}, so it did not send command",
                       attempt_.last_problem.empty() ? "" : " (" + attempt_.last_problem + ")"));
  } else if (now < attempt_.confirmed_until && watch_.is_ready(reading)) {
    issue_command(now);
  }
}

/// A command that is still in transit could yet start. So only a reading from the next connection
/// can decide.
void JobSupervisor::await_echo(Duration step) {
  if (status_.progress == CommandProgress::waiting) return;
  attempt_.unknown_for += step;
  if (attempt_.unknown_for > timing_.command_lifetime() &&
      status_.progress == CommandProgress::settled)
    finish(Outcome::failed, "the device does not know command");
}

void JobSupervisor::issue_command(Time now) {
  Command& command = attempt_.command.value();
  command.issue(now, timing_);
  ++attempt_.issues;
  attempt_.unknown_for = {};
  try {
    device_->command(command);
  } catch (const DiskError& error) {
    disk_error_ = error.what();
  }
}

/// A fence waits for the lease, and for the lifetime of a command that is issued within it.
void JobSupervisor::confirm(Time now) {
  if (attempt_.is_withdrawn) return;
  attempt_.confirmed_until = now + lease_;
  if (station_ != nullptr) station_->permit_start(attempt_.confirmed_until + timing_.timeout);
}

void JobSupervisor::withdraw(std::uint64_t sequence) {
  skip(sequence, Outcome::unsent);
  if (!has_job() || sequence != handshake_.sequence) return;
  attempt_.is_withdrawn = true;
  attempt_.confirmed_until = {};
  if (station_ != nullptr) station_->permit_start({});
  try {
    device_->withdraw();
  } catch (const DiskError& error) {
    disk_error_ = error.what();
  }
}

/// At any other device than a station, an attempt has begun once it is accepted.
void JobSupervisor::recall(std::uint64_t sequence) {
  skip(sequence, Outcome::recalled);
  if (!has_job() || sequence != handshake_.sequence || station_ == nullptr) return;
  try {
    if (station_->recall(handshake_.id)) finish(Outcome::recalled, "");
  } catch (const DiskError& error) {
    disk_error_ = error.what();
  }
}

void JobSupervisor::skip(std::uint64_t sequence, Outcome outcome) {
  if (handshake_.can_accept(sequence) && store({sequence, handshake_.id, outcome}))
    host_->send_to_agent(state().done());
}

void JobSupervisor::finish(Outcome outcome, const std::string& reason) {
  if (!store({handshake_.sequence, handshake_.id, outcome})) return;
  if (!reason.empty() && !attempt_.is_withdrawn) {
    host_->log(
        fmt::format("{} {}; its job waits for a person", printable_text(reason), handshake_.id));
  }
  host_->send_to_agent(state().done());
}

bool JobSupervisor::store(const Handshake& next) {
  try {
    host_->store(next, watch_);
  } catch (const DiskError& error) {
    disk_error_ = error.what();
    return false;
  }
  disk_error_.clear();
  handshake_ = next;
  return true;
}

void JobSupervisor::report_condition(const Reading& reading) {
  const bool is_stuck =
      watch_.phase == StartWatch::Phase::stalled || not_ready_for_ > timing_.ready_timeout;
  const Condition condition = is_stuck ? Condition::broken : reading.condition();
  if (std::exchange(condition_, condition) == condition) return;
  host_->send_to_agent(condition == Condition::up ? Message(Up()) : Message(Down{condition}));
}

void JobSupervisor::update_problem() {
  std::string problem = printable_text(current_problem());
  if (problem == problem_) return;
  problem_ = std::move(problem);
  host_->log(problem_.empty() ? "the device answers, and reports no problem" : problem_);
}

std::string JobSupervisor::current_problem() const {
  if (!disk_error_.empty()) return "its driver cannot write its journal: " + disk_error_;
  if (!status_.reading || !status_.problem.empty()) return status_.problem;
  const Reading& reading = *status_.reading;
  if (watch_.phase == StartWatch::Phase::stalled) {
    return fmt::format(
        "the device claims to run command {}, but the machine rests in state {}; reset the "
        "machine, or make the device report the command as failed",
        watch_.id, text_of(reading.state));
  }
  if (overdue_for_ > timing_.start_timeout) {
    return fmt::format("the device claims to run command {}, but it reports state {}", watch_.id,
                       text_of(reading.state));
  }
  if (!has_job() && reading.is_working() && watch_.id == handshake_.id && watch_.id != 0)
    return fmt::format("the machine is running command {}, which Takt has given up", watch_.id);
  if (not_ready_for_ > timing_.ready_timeout)
    return "the device has no job from Takt, but is not ready for one: " + reading.text();
  return "";
}

}  // namespace takt
