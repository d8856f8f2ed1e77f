#include "agents/recovery/journal_guard.h"

#include <algorithm>
#include <utility>

#include "agents/recovery/suspended_journal.h"

namespace takt {

JournalGuard::JournalGuard(Address self, const LinkTiming& timing, std::vector<Address> neighbours,
                           std::unique_ptr<Custodian> custodian)
    : self_(self),
      timing_(timing),
      neighbours_(std::move(neighbours)),
      custodian_(std::move(custodian)) {}

void JournalGuard::recall(const Fact& fact) {
  std::visit(
      [&](const auto& stored) {
        if constexpr (requires { lineage_.recall(stored); }) lineage_.recall(stored);
      },
      fact);
  if (const auto* fault = std::get_if<JournalFault>(&fact)) fault_ = *fault;
  facts_.push_back(fact);
}

void JournalGuard::handle(Address from, Message& message, Turn& turn) {
  if (is_restarting_) return;
  const auto* wake = from == self_ ? std::get_if<Wake>(&message) : nullptr;
  const bool is_from_leader = from == Address::coordinator() && from != self_;
  if (wake != nullptr && wake->reason == Wake::Reason::boot) {
    boot(message, turn);
  } else if (wake != nullptr && wake->reason == Wake::Reason::link && wake->token == kGuardAlarm) {
    on_alarm(turn);
  } else if (const auto* survey = std::get_if<Survey>(&message);
             survey != nullptr && is_from_leader) {
    on_survey(*survey, turn);
  } else if (const auto* resume = std::get_if<Resume>(&message);
             resume != nullptr && is_from_leader) {
    on_resume(*resume, turn);
  } else if (is_serving()) {
    serve(from, message, turn);
  } else if (const auto* packet = std::get_if<Packet>(&message);
             packet != nullptr && is_from_leader) {
    rejoin_if_fenced(*packet, turn);
  }
}

void JournalGuard::boot(Message& wake, Turn& turn) {
  if (!is_serving()) {
    idle_run_ = lineage_.new_run(turn);
    on_alarm(turn);
    return;
  }
  for (const Fact& fact : std::exchange(facts_, {})) custodian_->recall(fact);
  lineage_.begin_run(turn);
  for (const Address neighbour : neighbours_) {
    // A coordinator with an empty journal has seen nobody, and could still accept orders.
    const bool is_witness =
        neighbour.is_agent() && (seen_of(neighbour) || (self_ == Address::coordinator() &&
                                                        neighbour.role() == Address::Role::stage));
    if (is_witness && turn.has_journal()) witnesses_.insert(neighbour);
  }
  if (awaits_witnesses()) {
    turn.wake_at(turn.link_now() + std::min(timing_.silence / 2, kMaxWitnessWait),
                 {Wake::Reason::link, kGuardAlarm});
  }
  pass_to_custodian(self_, wake, turn);
}

void JournalGuard::on_alarm(Turn& turn) {
  if (is_serving()) {
    if (awaits_witnesses()) stop_awaiting_witnesses(turn);
    return;
  }
  turn.wake_at(turn.link_now() + timing_.beat.value(), {Wake::Reason::link, kGuardAlarm});
  on_idle_heartbeat(turn);
}

void JournalGuard::on_idle_heartbeat(Turn& turn) {
  turn.send(Address::coordinator(),
            JournalStatus{.header = {.generation = state().generation},
                          .epoch = last_epoch(),
                          .fault = fault_,
                          .surveyed = is_suspended() ? state().surveyed : 0});
}

std::uint32_t JournalGuard::last_epoch() const {
  return std::max(fault_ ? fault_->epoch : 0, fact_or_empty<Identity>(facts_).epoch);
}

void JournalGuard::suspend(std::uint64_t generation, Turn& turn) {
  JournalState suspended = state();
  suspended.surveyed = generation;
  turn.store(std::move(suspended));
  restart(turn);
}

void JournalGuard::renumber_suspension(std::uint64_t generation, Turn& turn) {
  JournalState renumbered = state();
  renumbered.surveyed = generation;
  lineage_.recall(renumbered);
  std::ranges::replace_if(facts_, is_any_of<JournalState>, renumbered);
  turn.store(std::move(renumbered));
}

void JournalGuard::restart(Turn& turn) {
  if (!turn.has_journal()) return;
  is_restarting_ = true;
  turn.restart();
}

void JournalGuard::on_survey(const Survey& survey, Turn& turn) {
  if (survey.generation > state().surveyed) {
    suspend(survey.generation, turn);
  } else if (survey.generation == state().surveyed && is_suspended()) {
    turn.send(Address::coordinator(),
              Inventory{survey.generation, idle_run_, survey.first, facts_.size(),
                        std::make_shared<FactList>(page_of(facts_, survey.first))});
  } else {
    // A recovery that is over cannot be done again, so the coordinator needs a higher number.
    turn.send(Address::coordinator(),
              Inventory{.generation = std::max(state().surveyed, survey.generation + 1),
                        .page = std::make_shared<FactList>()});
  }
}

void JournalGuard::on_resume(const Resume& resume, Turn& turn) {
  if (resume.generation <= state().generation || resume.generation < state().surveyed) return;
  if (resume.keeps_jobs && (fault_ || resume.generation != state().surveyed)) {
    // This is not the journal whose inventory the coordinator has.
    if (!fault_) declare_stale(Address::coordinator(), 0, turn);
  } else if (is_serving()) {
    suspend(resume.generation, turn);  // The facts are needed, and the message will come again.
  } else {
    reset_journal(facts_, resume, turn);
    restart(turn);
  }
}

/// The coordinator forgets what it has seen of a machine only when it fences it.
void JournalGuard::rejoin_if_fenced(const Packet& packet, Turn& turn) {
  if (self_.role() != Address::Role::machine || !fault_ || is_suspended() ||
      packet.journals.generation != state().generation || packet.journals.seen ||
      packet.epoch <= last_epoch())
    return;
  reset_journal(facts_,
                {.generation = state().generation, .epochs = {{self_.machine(), packet.epoch}}},
                turn);
  restart(turn);
}

void JournalGuard::serve(Address from, Message& message, Turn& turn) {
  const bool is_from_peer = from.is_agent() && from != self_;
  if (const auto* status = std::get_if<JournalStatus>(&message);
      status != nullptr && is_from_peer) {
    check_journal(from, status->header, status->epoch, turn);
  } else if (const auto* packet = std::get_if<Packet>(&message);
             packet != nullptr && is_from_peer) {
    if (!admit(from, *packet, turn)) return;
    const std::uint32_t epoch = packet->epoch;
    pass_to_custodian(from, message, turn);
    // This also holds against a peer of release 0.1, whose packets have no header.
    if (custodian_->is_behind_peer()) {
      declare_stale(from, epoch, turn);
    } else if (witnesses_.erase(from) > 0 && !awaits_witnesses()) {
      stop_awaiting_witnesses(turn);
    }
  } else if (!from.is_agent() && awaits_witnesses()) {
    held_.emplace_back(from, self_, std::move(message));
  } else {
    pass_to_custodian(from, message, turn);
  }
}

/// Until the coordinator has seen the agent, it repeats `Resume`. That would also reset a journal
/// that is lost a second time, so nothing may depend on the journal before then.
bool JournalGuard::is_unknown_to_leader() const {
  return self_ != Address::coordinator() && state().generation > 0 &&
         !seen_of(Address::coordinator());
}

bool JournalGuard::admit(Address from, const Packet& packet, Turn& turn) {
  const JournalHeader& header = packet.journals;
  if (!check_journal(from, header, packet.epoch, turn)) return false;
  const std::uint32_t epoch = epoch_of(from);
  const bool ends_wait = from == Address::coordinator() && (header.seen || packet.epoch > epoch);
  if (is_unknown_to_leader() && !ends_wait) return false;
  // The custodian deals with a machine that is in another epoch.
  const bool is_other_epoch = from.role() == Address::Role::machine && packet.epoch != epoch;
  if (header.generation == state().generation &&
      (is_other_epoch || lineage_.follow(from, epoch, header, turn))) {
    return from == Address::coordinator() ||
           custodian_->link_count(Address::coordinator()).accepted >= state().preamble;
  }
  turn.send(from, JournalStatus{lineage_.header_for(from, epoch), epoch});
  return false;
}

bool JournalGuard::check_journal(Address from, const JournalHeader& header, std::uint32_t epoch,
                                 Turn& turn) {
  // What was seen of a machine before a fence proves nothing after it.
  if (self_.role() == Address::Role::machine && epoch < epoch_of(from)) return true;
  const bool has_missed_recovery =
      self_ == Address::coordinator() && header.generation > state().generation;
  if (has_missed_recovery || lineage_.is_disproved_by(header)) {
    declare_stale(from, epoch, turn);
    return false;
  }
  if (header.generation == state().generation && lineage_.note_seen_by(from, header.seen))
    resend_all(turn);
  return true;
}

void JournalGuard::declare_stale(Address witness, std::uint32_t epoch, Turn& turn) {
  turn.store(JournalFault{.reason = JournalFault::Reason::stale,
                          .witness = witness,
                          .epoch = self_.role() == Address::Role::machine ? epoch : 0});
  restart(turn);
}

void JournalGuard::stop_awaiting_witnesses(Turn& turn) {
  witnesses_.clear();
  resend_all(turn);
  for (Letter& letter : std::exchange(held_, {})) handle(letter.from, letter.message, turn);
}

void JournalGuard::pass_to_custodian(Address from, Message& message, Turn& turn) {
  std::vector<Letter> letters;
  Turn diverted = turn.diverted(letters);
  custodian_->handle(from, message, diverted);
  send(letters, turn);
}

void JournalGuard::resend_all(Turn& turn) {
  std::vector<Letter> letters;
  Turn diverted = turn.diverted(letters);
  custodian_->resend_all(diverted);
  send(letters, turn);
}

void JournalGuard::send(std::vector<Letter>& letters, Turn& turn) {
  lineage_.note_turn(turn);
  for (Letter& letter : letters) {
    if (auto* packet = std::get_if<Packet>(&letter.message)) {
      if (packet->number > 0 && awaits_witnesses()) continue;
      if (letter.to != Address::coordinator() && is_unknown_to_leader()) continue;
      packet->journals = lineage_.header_for(letter.to, packet->epoch);
    }
    turn.send(letter.to, std::move(letter.message));
  }
}

}  // namespace takt
