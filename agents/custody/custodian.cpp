#include "agents/custody/custodian.h"

#include <algorithm>
#include <utility>

#include "shop/check.h"

namespace takt {
namespace {

/// The job in a parcel that holds a `Handover`, sharing its life.
std::shared_ptr<const Job> job_in(const std::shared_ptr<const Contents>& parcel) {
  return {parcel, std::get<Handover>(parcel->message).job.get()};
}

}  // namespace

Custodian::Custodian(Address self, const LinkTiming& timing, std::vector<Address> neighbours,
                     MakeAgent make_agent)
    : self_(self),
      timing_(timing),
      make_agent_(std::move(make_agent)),
      agent_(make_agent_()),
      peers_(std::move(neighbours), timing),
      keeper_(timing),
      lease_(timing) {}

void Custodian::recall(const Fact& fact) {
  std::visit(
      [&](const auto& known) {
        if constexpr (requires { peers_.recall(known); }) peers_.recall(known);
        if constexpr (requires { held_jobs_.recall(known); }) held_jobs_.recall(known);
        if constexpr (requires { keeper_.recall(known); }) {
          if (is(Role::stage)) keeper_.recall(known);
        }
      },
      fact);
  agent_->recall(fact);
}

void Custodian::handle(Address from, Message& message, Turn& turn) {
  const auto* packet = std::get_if<Packet>(&message);
  if (from == self_ && std::holds_alternative<Wake>(message)) {
    wake(message, turn);
  } else if (from == self_ && traits_of(message).task_result) {
    tell(from, std::move(message), turn);
  } else if (packet != nullptr && is_sound(from, *packet)) {
    on_packet(from, *packet, turn);
  } else if (from == outsider() && may_send(from.role(), self_.role(), message)) {
    hear_outside(from, message, turn);
  } else {
    ++beat_.refused;
  }
  attend_to_time(turn);
}

void Custodian::boot(Turn& turn) {
  peers_.boot(turn);
  if (may_die()) next_beat_ = turn.link_now();
  for (const HeldJob& held : held_jobs_.all()) {
    tell(self_, Handover{std::make_unique<Job>(*held.job)}, turn);
  }
  tell(self_, Wake{Wake::Reason::boot}, turn);
}

void Custodian::wake(Message& message, Turn& turn) {
  const Wake::Reason reason = std::get<Wake>(message).reason;
  if (reason == Wake::Reason::boot) {
    boot(turn);
  } else if (reason != Wake::Reason::link) {
    tell(self_, std::move(message), turn);
  }
}

void Custodian::hear_outside(Address from, Message& message, Turn& turn) {
  if (const auto* state = std::get_if<State>(&message)) {
    // An answer from before a fence may not know of the last start.
    if (state->token != peers_.identity().boot) return;
    peers_.note_heard(from, 1, turn.link_now());
    beat_.condition = state->condition;
  }
  tell(from, std::move(message), turn);
}

bool Custodian::is_sound(Address from, const Packet& packet) const {
  if (!from.is_agent() || from == self_ || packet.boot == 0) return false;
  if (!packet.contents) return packet.number == 0;
  const Message& message = packet.contents->message;
  return may_send(from.role(), self_.role(), message) &&
         is_best_effort(message) == (packet.number == 0);
}

void Custodian::on_packet(Address from, const Packet& packet, Turn& turn) {
  if (!agree_on_epoch(from, packet, turn) || peers_.is_outdated(from, packet.boot)) return;
  Link& link = peers_.link(from);
  if (!link.is_credible(packet)) {
    if (std::ranges::count(peers_ahead_of_journal_, from) == 0)
      peers_ahead_of_journal_.push_back(from);
    ++beat_.refused;
    return;
  }
  link.on_packet(packet, turn);
  const auto news = peers_.note_heard(from, packet.boot, turn.link_now());
  if (news && may_die()) {
    // A peer that has just started learns at once that this one lives.
    if (news->change == Contact::Change::restarted) link.hint(nullptr, turn);
    tell(self_, *news, turn);
  }
  if (packet.number == 0 && packet.contents) deliver(from, packet.contents, turn);
  while (const Parcel parcel = link.accept(turn)) deliver(from, parcel, turn);
  link.acknowledge(turn);
}

/// Only a fence raises a machine's epoch, and the machine is the last to learn of it. All that it
/// held is then someone else's.
bool Custodian::agree_on_epoch(Address from, const Packet& packet, Turn& turn) {
  if (is(Role::machine) && packet.epoch > peers_.identity().epoch) {
    peers_.enter_epoch(packet.epoch, turn);
    held_jobs_.give_up_all(turn);
    turn.erase(key_of(MachineWork()));
    lease_ = StartLease(timing_);
    agent_ = make_agent_();
    boot(turn);
  }
  Link& link = peers_.link(from);
  if (from.role() == Role::machine && packet.epoch < link.epoch()) link.hint(nullptr, turn);
  return packet.epoch == link.epoch();
}

void Custodian::deliver(Address from, const Parcel& parcel, Turn& turn) {
  const Message& message = parcel->message;
  if (const auto* starting = std::get_if<Starting>(&message)) {
    if (is(Role::coordinator)) post(Address::of(starting->keeper), *starting, turn);
    keeper_.on_starting(*starting, turn);
  } else if (const auto* arrived = std::get_if<Arrived>(&message)) {
    keeper_.on_arrived(*arrived, turn);
  } else if (const auto* fence = std::get_if<Fence>(&message)) {
    raise_epoch(*fence, turn);
  } else {
    if (may_die() && std::holds_alternative<Handover>(message)) take_job(from, parcel, turn);
    tell(from, copy_of(message), turn);
  }
}

void Custodian::take_job(Address from, const Parcel& parcel, Turn& turn) {
  const std::shared_ptr<const Job> job = job_in(parcel);
  if (from.role() == Role::machine && job->keeper)
    post(Address::of(job->keeper), Arrived{job->leg()}, turn);
  // The coordinator only counts the jobs that come back, unless a person is to decide.
  if (!is(Role::coordinator) || job->doubted_at) held_jobs_.take(job, turn);
}

void Custodian::raise_epoch(const Fence& fence, Turn& turn) {
  const Address machine = Address::of(fence.machine);
  const bool is_news = fence.epoch > peers_.link(machine).epoch();
  if (is_news) {
    peers_.link(machine).enter_epoch(fence.epoch, turn);
    tell(self_, peers_.note_fenced(machine), turn);
  }
  for (const StageId stage : fence.keepers) {
    if (Address::of(stage) == self_) {
      keeper_.on_fence(fence, turn);
    } else if (is_news) {
      post(Address::of(stage), fence, turn);
    }
  }
}

void Custodian::tell(Address from, Message message, Turn& turn) {
  std::vector<Letter> letters;
  Turn own = turn.diverted(letters);
  agent_->handle(from, message, own);
  for (Letter& letter : letters) {
    TAKT_CHECK(may_give_away(letter), "a job has one holder, and only its holder hands it over");
    post(letter.to, std::move(letter.message), turn);
  }
}

/// The coordinator makes jobs, so it also hands over some that were never in custody.
bool Custodian::may_give_away(const Letter& letter) const {
  const auto* handover = std::get_if<Handover>(&letter.message);
  if (handover == nullptr || !may_die() || is(Role::coordinator) || letter.to == self_) return true;
  return held_jobs_.contains(handover->job->id);
}

void Custodian::post(Address to, Message message, Turn& turn) {
  if (!to.is_agent()) {
    post_outside(to, std::move(message), turn);
    return;
  }
  const Parcel parcel = std::make_shared<Contents>(Contents{std::move(message)});
  if (may_die() && std::holds_alternative<Handover>(parcel->message)) {
    const std::shared_ptr<const Job> job = job_in(parcel);
    held_jobs_.give_up(*job, turn);
    lease_.withdraw(*job);
    if (to.role() == Role::machine)
      keeper_.keep({to.machine(), peers_.link(to).epoch(), 0, job}, turn);
  }
  if (to == self_) {
    deliver(self_, parcel, turn);
  } else if (is_best_effort(parcel->message)) {
    peers_.link(to).hint(parcel, turn);
  } else {
    peers_.link(to).send(parcel, turn);
  }
}

/// Where agents may die, no desk listens all the time: it is only answered.
void Custodian::post_outside(Address to, Message message, Turn& turn) {
  if (auto* query = std::get_if<Query>(&message)) query->token = peers_.identity().boot;
  if (!may_die() || std::holds_alternative<Query>(message) ||
      std::holds_alternative<Reply>(message)) {
    turn.send(to, std::move(message));
  } else if (const auto* start = std::get_if<Start>(&message)) {
    lease_.request(*start, held_jobs_.at(start->job), peers_, turn);
  } else if (std::holds_alternative<Outlook>(message)) {
    post(Address::coordinator(), std::move(message), turn);
  }
}

void Custodian::beat(Turn& turn) {
  for (const Contact& news : peers_.find_silent(turn.link_now())) {
    if (!news.peer.is_agent()) beat_.condition.reset();
    tell(self_, news, turn);
  }
  beat_.jobs = static_cast<std::uint32_t>(held_jobs_.size());
  beat_.unsent = static_cast<std::uint32_t>(peers_.unsent());
  beat_.sent = peers_.packets();
  agent_->annotate(beat_);
  for (const Address neighbour : peers_.neighbours()) {
    post(neighbour, neighbour.is_agent() ? Message(beat_) : Message(Query()), turn);
  }
  tell(self_, beat_, turn);
  tell(self_, Wake{Wake::Reason::link}, turn);
}

void Custodian::attend_to_time(Turn& turn) {
  const Time now = turn.link_now();
  if (now >= next_beat_) {
    next_beat_ = now + timing_.beat.value_or(Duration());
    beat(turn);
  }
  std::vector<Letter> letters;
  Turn keepers = turn.diverted(letters);
  const Time fences = keeper_.finish_due_fences(keepers);
  for (Letter& letter : letters) post(letter.to, std::move(letter.message), turn);

  const Time lease = lease_.review(peers_, turn);
  const Time next = std::min({next_beat_, fences, lease, peers_.resend(turn)});
  if (alarm_ <= now) alarm_ = kNever;
  if (next >= alarm_) return;
  alarm_ = next;
  turn.wake_at(next, {Wake::Reason::link});
}

}  // namespace takt
