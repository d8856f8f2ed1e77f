// The part of a machine's agent that serves a station, where a job is first only shown.

#include <algorithm>
#include <utility>

#include "agents/dispatch/job_listing.h"
#include "agents/machine/machine_agent.h"
#include "agents/routing/routing_rule.h"

namespace takt {

void MachineAgent::follow_work(const WorkReport* work, Turn& turn) {
  using Phase = WorkReport::Phase;
  const Phase phase = work == nullptr     ? Phase::running
                      : work->has_begun() ? work->phase
                                          : Phase::shown;
  const Phase before = std::exchange(phase_, phase);
  update_timer(turn);
  if (phase == Phase::shown) {
    if (before != phase) report(running_.get(), Report::Phase::waiting, turn);
    if (running_->paused || is_out_of_use_) recall_start(turn);
  } else if (before == Phase::shown) {
    command_is_recalled_ = false;
    station_.drop_pick();
    Activity& current = update_activity(turn.now());
    current.running = command_.value().setup + current.expect(command_.value().time);
    begin_work(turn);
    dispatch_alarm_.set(turn);
    publish(turn);
  }
}

[[gnu::noinline]] void MachineAgent::apply_work_report(const Done& done, Turn& turn) {
  const WorkReport& work = *done.work;
  const Start& command = command_.value();
  if (done.failed) {
    if (work.has_begun()) return;
    activity_.tooling = last_tooling_;
    update_setups();
    return;
  }
  if (settings_.learns_slowness && work.worked > Duration())
    cycle_times_.start(turn.now() - work.worked, command.setup + command.time);
  if (work.made && command.label && *work.made < command.label->quantity)
    running_->limit_quantity(*work.made);
}

[[gnu::noinline]] void MachineAgent::recall_start(Turn& turn) {
  if (is_showing() && !std::exchange(command_is_recalled_, true))
    turn.send(Address::controller_of(features_.id), Query());
}

[[gnu::noinline]] void MachineAgent::take_back(JobPtr job, Turn& turn) {
  if (features_.takes_offers && !job->rework) {
    give_up(std::move(job), turn);
    return;
  }
  job->returned = true;  // It keeps its place at the front.
  job->waiting_since = {};
  admit(std::move(job), turn);
}

void MachineAgent::on(Address from, JobList& list, Turn& turn) {
  station_.on_list(from.stage(), std::move(list));
  if (is_station()) list_next_jobs(turn);
}

[[gnu::noinline]] void MachineAgent::list_next_jobs(Turn& turn) {
  std::vector<const Job*> own;
  const Job* shown = is_showing() ? running_.get() : nullptr;
  if (shown != nullptr) own.push_back(shown);
  for (std::size_t position = 0; position < queue_.size(); ++position)
    own.push_back(&queue_.job(position));
  const Activity before{.tooling = shown != nullptr ? last_tooling_ : activity_.tooling,
                        .slowness = activity_.slowness};
  std::vector<ListedJob> next =
      station_.rank(list_jobs(std::move(own), features_.id), running_.get(), *rule_,
                    settings_.profile.setups, before, turn.now());
  const bool follows_rule =
      !command_is_picked_ && sequencing_of(settings_.rules.policy) != Sequencing::by_plan;
  if (shown != nullptr && follows_rule && next.front().job != shown->id &&
      station_.is_new(next.front()))
    recall_start(turn);
  // While the machine is idle, a job may be on its way to it, which a newcomer must still displace.
  if (command_) station_.note_seen();
  std::erase_if(
      next, [&](const ListedJob& listed) { return shown != nullptr && listed.job == shown->id; });
  next.resize(is_out_of_use_ ? 0 : std::min(next.size(), JobList::kShown));
  turn.send(Address::controller_of(features_.id),
            JobList{std::make_shared<std::vector<ListedJob>>(std::move(next))});
}

void MachineAgent::on(Address /*from*/, Pick& pick, Turn& turn) {
  if (is_out_of_use_ || (activity_.busy && !is_showing())) return;
  if (running_ && pick.matches(*running_) && !command_is_recalled_) {
    command_is_picked_ = true;
    station_.drop_pick();
    return;
  }
  may_have_pick_ = true;
  station_.pick(pick, turn.link_now() + settings_.rules.link.value().silence);
  dispatch_alarm_.set(turn);
  for (std::size_t position = 0; position < queue_.size(); ++position) {
    if (!pick.matches(queue_.job(position))) continue;
    recall_start(turn);
    return;
  }
  for (const StageId stage : settings_.stages) {
    if (features_.takes_offers) turn.send(Address::of(stage), pick);
  }
}

void MachineAgent::on(Address /*from*/, UserList& users, Turn& turn) const {
  turn.send(Address::controller_of(features_.id), std::move(users));
}

}  // namespace takt
