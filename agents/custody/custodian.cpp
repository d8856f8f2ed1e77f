#include "agents/custody/custodian.h"

#include <algorithm>
#include <utility>

#include "shop/check.h"

namespace takt {
namespace {

/// Returns the job in a `Handover`. The pointer keeps `contents` alive.
std::shared_ptr<const Job> job_in(const std::shared_ptr<const Contents>& contents) {
  return {contents, std::get<Handover>(contents->message).job.get()};
}

/// The best-effort messages that an agent sends unasked, and that release 0.1 would refuse.
bool is_unknown_to_old_agents(const Message& message) {
  return std::holds_alternative<EventBatch>(message) || std::holds_alternative<AskJobs>(message) ||
         std::holds_alternative<Pick>(message);
}

bool is_heartbeat(const Packet& packet) {
  return packet.contents && std::holds_alternative<Beat>(packet.contents->message);
}

}  // namespace

Custodian::Custodian(Address self, const LinkTiming& timing, std::vector<Address> neighbours,
                     MakeAgent make_agent, std::uint64_t settings_version)
    : self_(self),
      timing_(timing),
      make_agent_(std::move(make_agent)),
      agent_(make_agent_()),
      peers_(std::move(neighbours), timing),
      dispatched_jobs_(timing),
      lease_(timing),
      awaits_epochs_(is(Role::stage) && settings_version > 1) {
  beat_.settings_version = settings_version;
}

void Custodian::recall(const Fact& fact) {
  std::visit(
      [&](const auto& stored) {
        if constexpr (requires { peers_.recall(stored); }) peers_.recall(stored);
        if constexpr (requires { held_jobs_.recall(stored); }) held_jobs_.recall(stored);
        if constexpr (requires { event_log_.recall(stored); }) event_log_.recall(stored);
        if constexpr (requires { dispatched_jobs_.recall(stored); }) {
          if (is(Role::stage)) dispatched_jobs_.recall(stored);
        }
      },
      fact);
  if (std::holds_alternative<LinkCount>(fact) || std::holds_alternative<HeldJob>(fact))
    awaits_epochs_ = false;
  if (const auto* use = std::get_if<MachineUse>(&fact)) use_ = *use;
  const auto* work = std::get_if<MachineWork>(&fact);
  if (work != nullptr && work->running && !work->running->label) unlogged_start_ = work->running;
  agent_->recall(fact);
}

void Custodian::handle(Address from, Message& message, Turn& turn) {
  const auto* packet = std::get_if<Packet>(&message);
  lease_.note_running(turn.link_now());
  if (from == self_ && std::holds_alternative<Wake>(message)) {
    on_wake(message, turn);
  } else if (from == self_ && traits_of(message).task_result) {
    pass_to_agent(from, std::move(message), turn);
  } else if (const auto* step = std::get_if<ClockStep>(&message);
             step != nullptr && from == self_) {
    event_log_.on_clock_step(step->by, turn);
    pass_to_agent(from, *step, turn);
  } else if (packet != nullptr && is_valid(from, *packet)) {
    on_packet(from, *packet, turn);
  } else if (from == external_peer() && may_send(from.role(), self_.role(), message)) {
    on_external(from, message, turn);
  } else {
    ++beat_.refused;
  }
  run_timers(turn);
}

void Custodian::resend_all(Turn& turn) {
  peers_.reset_backoffs(turn.link_now());
  run_timers(turn);
}

void Custodian::boot(Turn& turn) {
  peers_.boot(turn);
  if (may_die()) next_beat_ = turn.link_now();
  if (std::optional<Start> start = std::exchange(unlogged_start_, std::nullopt);
      start && held_jobs_.contains(start->job)) {
    start->label = std::make_shared<Label>(Label::of(held_jobs_.at(start->job)));
    event_log_.on_start(*start, peers_.identity().epoch, turn);
  }
  for (const HeldJob& held : held_jobs_.all()) {
    pass_to_agent(self_, Handover{std::make_unique<Job>(*held.job)}, turn);
  }
  pass_to_agent(self_, Wake{Wake::Reason::boot}, turn);
}

void Custodian::on_wake(Message& message, Turn& turn) {
  const Wake::Reason reason = std::get<Wake>(message).reason;
  if (reason == Wake::Reason::boot) {
    boot(turn);
  } else if (reason != Wake::Reason::link) {
    pass_to_agent(self_, std::move(message), turn);
  }
}

void Custodian::on_external(Address from, Message& message, Turn& turn) {
  if (const auto* state = std::get_if<State>(&message)) {
    // An answer to a query from before a restart or a fence may not include the last start.
    if (state->token != peers_.identity().boot) return;
    peers_.note_received(from, 1, turn.link_now());
    beat_.condition = state->condition;
  } else if (auto* problem = std::get_if<DeviceProblem>(&message)) {
    device_problem_ = std::move(problem->description);
    device_problem_until_ = turn.link_now() + timing_.silence;
    return;
  }
  // The events go first, so that an order's last operation usually reaches the history before its
  // job.
  if (may_die() && is(Role::machine) &&
      event_log_.on_report(message, peers_.identity().epoch, turn))
    send_events(turn);
  pass_to_agent(from, std::move(message), turn);
}

bool Custodian::is_valid(Address from, const Packet& packet) const {
  if (!from.is_agent() || from == self_ || packet.boot == 0) return false;
  if (!packet.contents) return packet.number == 0;
  const Message& message = packet.contents->message;
  return may_send(from.role(), self_.role(), message) &&
         is_best_effort(message) == (packet.number == 0);
}

void Custodian::on_packet(Address from, const Packet& packet, Turn& turn) {
  if (awaits_epochs_ && (from != Address::coordinator() || !is_heartbeat(packet))) {
    if (from != Address::coordinator() && packet.number > 0) ++dropped_for_epoch_;
    return;
  }
  if (!reconcile_epoch(from, packet, turn) || peers_.is_outdated(from, packet.boot)) return;
  Link& link = peers_.link(from);
  if (!link.is_credible(packet)) {
    is_behind_peer_ = true;
    ++beat_.refused;
    return;
  }
  link.on_packet(packet, turn);
  lease_.note_contact(turn.link_now());
  const auto contact = peers_.note_received(from, packet.boot, turn.link_now());
  if (contact && may_die()) {
    // A restarted peer learns at once that this agent is alive, and how it is.
    if (contact->change == Contact::Change::restarted) {
      link.send_best_effort(nullptr, turn);
      up_to_date_.erase(from);
      if (beat_.sent > 0 && std::ranges::count(peers_.neighbours(), from) > 0)
        send_heartbeat(from, turn);
    }
    if (from == Address::coordinator()) send_events(turn);
    pass_to_agent(self_, *contact, turn);
  }
  if (packet.number == 0 && packet.contents) deliver(from, packet.contents, turn);
  while (const SharedContents contents = link.accept(turn)) deliver(from, contents, turn);
  link.acknowledge(turn);
}

/// Only a fence raises a machine's epoch, and the machine is the last to learn of it. By then, all
/// its jobs belong to other agents, so it starts again with none.
bool Custodian::reconcile_epoch(Address from, const Packet& packet, Turn& turn) {
  if (is(Role::machine) && packet.epoch > peers_.identity().epoch) {
    peers_.enter_epoch(packet.epoch, turn);
    held_jobs_.remove_all(turn);
    turn.erase(key_of(MachineWork()));
    lease_ = StartLease(timing_);
    agent_ = make_agent_();
    if (use_.version > 0) agent_->recall(use_);
    boot(turn);
  }
  Link& link = peers_.link(from);
  if (from.role() == Role::machine && packet.epoch < link.epoch())
    link.send_best_effort(nullptr, turn);
  // A heartbeat may overtake a fence, but a reliable message shows that this agent has missed one.
  if (packet.epoch > link.epoch() && packet.number > 0) ++dropped_for_epoch_;
  return packet.epoch == link.epoch();
}

void Custodian::deliver(Address from, const SharedContents& contents, Turn& turn) {
  const Message& message = contents->message;
  if (const auto* starting = std::get_if<Starting>(&message)) {
    if (is(Role::coordinator)) send(Address::of(starting->keeper), *starting, turn);
    dispatched_jobs_.on_starting(*starting, turn);
  } else if (const auto* copy = std::get_if<Dispatched>(&message)) {
    const std::uint32_t epoch = peers_.link(Address::of(copy->machine)).epoch();
    dispatched_jobs_.add({copy->machine, epoch, copy->started, copy->job}, turn);
  } else if (const auto* arrived = std::get_if<Arrived>(&message)) {
    dispatched_jobs_.on_arrived(*arrived, turn);
  } else if (const auto* fence = std::get_if<Fence>(&message)) {
    on_fence(*fence, turn);
  } else if (const auto* stored = std::get_if<EventsStored>(&message)) {
    if (event_log_.on_stored(*stored, turn)) send_events(turn);
  } else {
    const auto* beat = std::get_if<Beat>(&message);
    if (beat != nullptr && beat->takes_changes && up_to_date_.insert(from).second &&
        from == Address::coordinator())
      send_events(turn);
    if (beat != nullptr && from == Address::coordinator() && is(Role::stage))
      adopt_epochs(*beat, turn);
    const auto* use = std::get_if<MachineUse>(&message);
    if (use != nullptr && use->version > use_.version) use_ = *use;
    if (may_die() && std::holds_alternative<Handover>(message)) take_job(from, contents, turn);
    pass_to_agent(from, copy_of(message), turn);
  }
}

void Custodian::take_job(Address from, const SharedContents& contents, Turn& turn) {
  const std::shared_ptr<const Job> job = job_in(contents);
  if (from.role() == Role::machine && job->keeper)
    send(Address::of(job->keeper), Arrived{job->leg()}, turn);
  // The coordinator only counts the jobs that come back. It holds only those that are in doubt.
  if (!is(Role::coordinator) || job->doubted_at) held_jobs_.add(job, turn);
}

bool Custodian::raise_epoch(MachineId machine, std::uint32_t epoch, Turn& turn) {
  const Address peer = Address::of(machine);
  if (epoch <= peers_.link(peer).epoch()) return false;
  peers_.link(peer).enter_epoch(epoch, turn);
  pass_to_agent(self_, peers_.note_fenced(peer), turn);
  return true;
}

void Custodian::adopt_epochs(const Beat& beat, Turn& turn) {
  // The stored link shows a later incarnation that it need not wait.
  if (std::exchange(awaits_epochs_, false)) turn.store(peers_.link(Address::coordinator()).count());
  dropped_for_epoch_ = 0;
  for (const MachineEpoch& current : beat.epochs) {
    raise_epoch(current.machine, current.epoch, turn);
    dispatched_jobs_.on_epoch(current, turn.link_now());
  }
}

void Custodian::on_fence(const Fence& fence, Turn& turn) {
  const bool is_new_epoch = raise_epoch(fence.machine, fence.epoch, turn);
  for (const StageId stage : fence.keepers) {
    if (Address::of(stage) == self_) {
      dispatched_jobs_.on_fence(fence, turn);
    } else if (is_new_epoch) {
      send(Address::of(stage), fence, turn);
    }
  }
}

void Custodian::pass_to_agent(Address from, Message message, Turn& turn) {
  std::vector<Letter> letters;
  Turn diverted = turn.diverted(letters);
  agent_->handle(from, message, diverted);
  for (Letter& letter : letters) {
    TAKT_CHECK(may_hand_over(letter), "a job has one holder, and only its holder hands it over");
    send(letter.to, std::move(letter.message), turn);
  }
}

/// The coordinator makes jobs, so it also hands over some that were never in custody.
bool Custodian::may_hand_over(const Letter& letter) const {
  const auto* handover = std::get_if<Handover>(&letter.message);
  if (handover == nullptr || !may_die() || is(Role::coordinator) || letter.to == self_) return true;
  return held_jobs_.contains(handover->job->id);
}

void Custodian::send(Address to, Message message, Turn& turn) {
  if (!to.is_agent()) {
    send_external(to, std::move(message), turn);
    return;
  }
  if (is_unknown_to_old_agents(message) && !up_to_date_.contains(to)) return;
  const SharedContents contents = std::make_shared<Contents>(Contents{std::move(message)});
  if (may_die() && std::holds_alternative<Handover>(contents->message)) {
    const std::shared_ptr<const Job> job = job_in(contents);
    held_jobs_.remove(*job, turn);
    lease_.withdraw(*job);
    if (to.role() == Role::machine)
      dispatched_jobs_.add({to.machine(), peers_.link(to).epoch(), 0, job}, turn);
  }
  if (to == self_) {
    deliver(self_, contents, turn);
  } else if (is_best_effort(contents->message)) {
    peers_.link(to).send_best_effort(contents, turn);
  } else {
    peers_.link(to).send(contents, turn);
  }
}

/// Where agents can crash, no client is always connected, so the desk gets only replies. A `Start`
/// waits for its lease.
void Custodian::send_external(Address to, Message message, Turn& turn) {
  if (auto* query = std::get_if<Query>(&message)) {
    query->token = peers_.identity().boot;
    agent_->annotate_query(*query);
    if (!lease_.can_confirm(turn.link_now())) query->confirmed = 0;
  }
  if (!may_die() || std::holds_alternative<Query>(message) ||
      std::holds_alternative<Reply>(message) || std::holds_alternative<JobList>(message) ||
      std::holds_alternative<UserList>(message)) {
    turn.send(to, std::move(message));
  } else if (const auto* start = std::get_if<Start>(&message)) {
    event_log_.on_start(*start, peers_.identity().epoch, turn);
    lease_.request(*start, held_jobs_.at(start->job), peers_, turn);
  } else if (std::holds_alternative<Outlook>(message)) {
    send(Address::coordinator(), std::move(message), turn);
  }
}

void Custodian::send_heartbeats(Turn& turn) {
  for (const Contact& contact : peers_.find_silent(turn.link_now())) {
    if (!contact.peer.is_agent()) beat_.condition.reset();
    pass_to_agent(self_, contact, turn);
  }
  beat_.jobs = static_cast<std::uint32_t>(held_jobs_.size());
  beat_.unsent = static_cast<std::uint32_t>(peers_.unsent());
  beat_.sent = peers_.packets() + 1;  // It includes the heartbeat itself.
  beat_.takes_changes = true;
  beat_.dropped = dropped_by_host_ + dropped_for_epoch_;
  beat_.problem = turn.link_now() < device_problem_until_ ? device_problem_ : "";
  agent_->annotate_beat(beat_, turn.now());
  for (const Address neighbour : peers_.neighbours()) send_heartbeat(neighbour, turn);
  send_events(turn);
  pass_to_agent(self_, beat_, turn);
  pass_to_agent(self_, Wake{Wake::Reason::link}, turn);
}

void Custodian::send_heartbeat(Address to, Turn& turn) {
  // A heartbeat in an old epoch would renew the lease of a fenced machine.
  if (awaits_epochs_ && to != Address::coordinator()) return;
  if (!to.is_agent()) {
    send(to, Query(), turn);
    return;
  }
  Beat beat = beat_;
  if (is(Role::coordinator) && to.role() == Role::stage) beat.epochs = peers_.epochs_for(to);
  send(to, std::move(beat), turn);
}

void Custodian::send_events(Turn& turn) {
  if (peers_.is_silent(Address::coordinator())) return;
  if (std::optional<EventBatch> batch = event_log_.batch())
    send(Address::coordinator(), std::move(*batch), turn);
}

void Custodian::run_timers(Turn& turn) {
  const Time now = turn.link_now();
  if (now >= next_beat_) {
    next_beat_ = now + timing_.beat.value_or(Duration());
    send_heartbeats(turn);
  }
  std::vector<Letter> letters;
  Turn diverted = turn.diverted(letters);
  const Time fences = dispatched_jobs_.finish_due_fences(diverted);
  for (Letter& letter : letters) send(letter.to, std::move(letter.message), turn);

  const Time lease = lease_.poll(peers_, turn);
  const Time next = std::min({next_beat_, fences, lease, peers_.resend(turn)});
  if (alarm_ <= now) alarm_ = kNever;
  if (next >= alarm_) return;
  alarm_ = next;
  turn.wake_at(next, {Wake::Reason::link});
}

}  // namespace takt
