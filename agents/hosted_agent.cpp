#include "agents/hosted_agent.h"

#include <utility>

#include "shop/check.h"

namespace takt {

HostedAgent::HostedAgent(Address self, const LinkTiming& timing, Services services,
                         MakeAgent make_agent)
    : self_(self), timing_(timing), services_(services), make_agent_(std::move(make_agent)) {}

void HostedAgent::receive(Address from, Message& message) {
  if (!incarnation_) return;
  try {
    const Clocks clocks = begin_turn();
    incarnation_->receive(from, message, clocks);
    end_turn(incarnation_->effects(), clocks);
  } catch (const InvariantError&) {
    // The caller may be a handler that answers any exception and carries on, so `flush` throws it.
    stop();
    fatal_error_ = std::current_exception();
  } catch (const std::exception& error) {
    stop();
    services_.runtime->on_message_error(from, error);
  }
}

void HostedAgent::receive_result(std::uint64_t incarnation, Message& result) {
  if (incarnation == incarnations_) receive(self_, result);
}

void HostedAgent::flush() {
  if (fatal_error_) std::rethrow_exception(fatal_error_);
  try {
    if (!incarnation_ && services_.runtime->now().link >= restart_at_) start();
    if (incarnation_) {
      const Clocks clocks = begin_turn();
      incarnation_->fire_alarms(clocks);
      end_turn(incarnation_->effects(), clocks);
      commit(incarnation_->effects());
      send(incarnation_->effects());
      if (incarnation_->effects().must_restart) {
        stop();
        restart_at_ = services_.runtime->now().link;
      }
    }
  } catch (const DiskError& error) {
    stop();
    disk_has_failed_ = true;
    services_.runtime->on_disk_error(error);
  } catch (...) {
    stop();
    fatal_error_ = std::current_exception();
    throw;
  }
  services_.runtime->flush_by(incarnation_ ? incarnation_->next_alarms()
                                           : Clocks{kNever, restart_at_});
}

void HostedAgent::start() {
  // Reading a long journal is slow, so it first tests whether the disk takes writes again.
  if (disk_has_failed_) services_.storage->commit({});
  disk_has_failed_ = false;
  const std::vector<Fact> facts = services_.storage->load();
  ++incarnations_;
  incarnation_.emplace(self_, make_agent_(), facts);
  incarnation_->effects().archive = services_.storage->archive();
  incarnation_->effects().traces = static_cast<bool>(on_routings_);
}

void HostedAgent::stop() {
  incarnation_.reset();
  start_guard_.reset();
  restart_at_ = services_.runtime->now().link + kRestartDelay;
}

Clocks HostedAgent::begin_turn() {
  const Clocks now = services_.runtime->now();
  if (!start_guard_) start_guard_.emplace(timing_, now.link);
  return now;
}

void HostedAgent::end_turn(Effects& effects, Clocks clocks) {
  if (!effects.routings.empty()) on_routings_(std::exchange(effects.routings, {}), clocks.link);
}

void HostedAgent::commit(Effects& effects) {
  if (effects.entries.empty()) return;
  if (!effects.must_sync && services_.runtime->now().link < last_commit_ + kLazyCommitDelay) return;
  services_.storage->commit(effects.entries);
  effects.entries.clear();
  effects.must_sync = false;
  last_commit_ = services_.runtime->now().link;
}

void HostedAgent::send(Effects& effects) {
  TAKT_CHECK(!effects.must_sync, "an agent commits before it sends");
  const StartGuard guard = std::exchange(start_guard_, std::nullopt).value();
  for (Letter& letter : effects.letters) {
    const auto* query = std::get_if<Query>(&letter.message);
    const bool may_start = std::holds_alternative<Start>(letter.message) ||
                           (query != nullptr && query->confirmed != 0);
    if (!may_start || guard.allows_start(services_.runtime->now().link))
      services_.transport->send(std::move(letter));
  }
  effects.letters.clear();
  for (BackgroundTask& task : std::exchange(effects.tasks, {}))
    services_.runtime->start_task(std::move(task), incarnations_);
}

}  // namespace takt
