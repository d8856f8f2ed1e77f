#include "node/wire/facts.h"

#include "node/wire/changes.h"
#include "node/wire/controller.h"
#include "node/wire/desk.h"
#include "node/wire/hints.h"
#include "node/wire/history.h"
#include "node/wire/jobs.h"
#include "node/wire/letters.h"
#include "node/wire/orders.h"
#include "node/wire/recovery.h"
#include "node/wire/station.h"

namespace takt::wire {
namespace {

void write_order_state(const OrderState& state, v1::Fact::OrderState& out) {
  out.set_number(state.number);
  write(state.releases, *out.mutable_releases());
  out.set_unfinished(state.unfinished);
  out.set_on_floor(state.on_floor);
  out.set_last_end(state.last_end.micros());
  if (state.cancelled) out.set_cancelled(state.cancelled->micros());
  out.set_scrapped(state.scrapped);
  out.set_revision(state.revision);
  out.set_paused(state.paused);
  write_yield(state.yield, out);
  if (state.promise) write(*state.promise, *out.mutable_promise());
  if (state.forecast) out.set_forecast(state.forecast->micros());
}
struct FactWriter {
  v1::Fact* fact;
  Context* context;

  void operator()(const Identity& identity) const {
    fact->mutable_identity()->set_boot(identity.boot);
    fact->mutable_identity()->set_epoch(identity.epoch);
  }
  void operator()(const LinkCount& count) const {
    v1::Fact::LinkCount& out = *fact->mutable_link_count();
    out.set_peer(count.peer.text(context->names.all()));
    out.set_epoch(count.epoch);
    out.set_sent(count.sent);
    out.set_accepted(count.accepted);
  }
  void operator()(const Outgoing& message) const {
    v1::Fact::Outgoing& out = *fact->mutable_outgoing();
    out.set_receiver(message.to.text(context->names.all()));
    out.set_number(message.number);
    write_contents(message.contents->message, *out.mutable_contents(), *context);
  }
  void operator()(const HeldJob& held) const {
    fact->mutable_held_job()->set_since(held.since.micros());
    write(*held.job, *fact->mutable_held_job()->mutable_job(), *context);
  }
  void operator()(const RoutedJob& routed) const {
    v1::Fact::RoutedJob& out = *fact->mutable_routed_job();
    out.set_machine(context->names(routed.machine));
    out.set_epoch(routed.epoch);
    out.set_started(routed.started);
    write(*routed.job, *out.mutable_job(), *context);
  }
  void operator()(const Fencing& fencing) const {
    v1::Fact::Fencing& out = *fact->mutable_fencing();
    out.set_machine(context->names(fencing.machine));
    out.set_epoch(fencing.epoch);
    out.set_awaited(fencing.awaited);
    out.set_reissued(fencing.reissued);
  }
  void operator()(const MachineWork& work) const {
    v1::Fact::MachineWork& out = *fact->mutable_machine_work();
    write(work.tooling, *out.mutable_tooling(), context->names);
    if (work.running) write(*work.running, *out.mutable_running(), context->names);
    out.set_cancelled(work.cancelled);
    write(work.last_tooling, *out.mutable_last_tooling(), context->names);
    out.set_worked(work.worked.micros());
    if (work.working_since != kNever) out.set_working_since(work.working_since.micros());
  }
  void operator()(const CancelledOrder& cancelled) const {
    fact->set_cancelled_order(cancelled.order);
  }
  void operator()(const Learned& learned) const {
    v1::Fact::Learned& all = *fact->mutable_learned();
    for (const LearnedParameter& parameter : learned.parameters) {
      v1::Fact::Learned::Lesson& out = *all.add_lessons();
      out.set_name(parameter.name);
      out.set_value(parameter.value);
      out.set_product(context->names(parameter.product));
      out.set_machine(context->names(parameter.machine));
      out.set_stage(context->names(parameter.stage));
      out.set_operations(parameter.operations);
    }
  }
  void operator()(const OrderTerms& terms) const {
    fact->mutable_order_terms()->set_number(terms.number);
    write(*terms.order, *fact->mutable_order_terms()->mutable_order(), *context);
  }
  void operator()(const OrderState& state) const {
    write_order_state(state, *fact->mutable_order_state());
  }

  void operator()(const PastOrder& past) const {
    write(*past.order, *fact->mutable_past_order()->mutable_order(), *context);
    write_order_state(past.state, *fact->mutable_past_order()->mutable_state());
  }

  void operator()(const Revise& revise) const { write(revise, *fact->mutable_revise(), *context); }

  void operator()(const MachineUse& use) const {
    write(use, *fact->mutable_machine_use(), context->names);
  }

  void operator()(const UserList& users) const { write(users, *fact->mutable_user_list()); }

  void operator()(const EventLogState& log) const {
    v1::Fact::EventLogState& out = *fact->mutable_event_log();
    out.set_count(log.count);
    out.set_broken(log.is_broken);
    if (!log.attempt) return;
    write(log.attempt->start, *out.mutable_attempt(), context->names);
    if (log.attempt->started) out.set_started(log.attempt->started->micros());
    out.set_paused(log.attempt->is_paused);
    out.set_worked(log.attempt->worked.micros());
    if (log.attempt->working_since != kNever)
      out.set_working_since(log.attempt->working_since.micros());
  }

  void operator()(const PendingEvent& pending) const {
    write(pending, *fact->mutable_pending_event(), context->names);
  }

  void operator()(const EventCursor& cursor) const {
    fact->mutable_event_cursor()->set_machine(context->names(cursor.machine));
    write(cursor.mark, *fact->mutable_event_cursor()->mutable_mark());
    fact->mutable_event_cursor()->set_complete_from(cursor.complete_from);
  }

  void operator()(const JournalState& state) const {
    v1::Fact::JournalState& out = *fact->mutable_journal_state();
    out.set_generation(state.generation);
    out.set_surveyed(state.surveyed);
    out.set_preamble(state.preamble);
    for (const JournalPosition& ancestor : state.ancestors) write(ancestor, *out.add_ancestors());
  }

  void operator()(const JournalPosition& position) const {
    write(position, *fact->mutable_journal_position());
  }

  void operator()(const PeerPosition& seen) const {
    v1::Fact::PeerPosition& out = *fact->mutable_peer_position();
    out.set_peer(seen.peer.text(context->names.all()));
    out.set_epoch(seen.epoch);
    write(seen.position, *out.mutable_position());
  }

  void operator()(const JournalFault& fault) const {
    write(fault, *fact->mutable_journal_fault(), context->names);
  }

  void operator()(const Recovery& recovery) const {
    v1::Fact::Recovery& out = *fact->mutable_recovery();
    for (const MachineId machine : recovery.without) out.add_without(context->names(machine));
    out.set_user(recovery.user);
    if (recovery.last) write(*recovery.last, *out.mutable_last(), context->names);
    for (const Recovery::Member& member : recovery.members) {
      v1::Fact::Recovery::Member& written = *out.add_members();
      written.set_agent(member.agent.text(context->names.all()));
      written.set_keeps_jobs(member.keeps_jobs);
      written.set_preamble(member.preamble);
      written.set_epoch(member.epoch);
    }
  }

  void operator()(const ArchiveTotals& totals) const {
    v1::Fact::ArchiveTotals& out = *fact->mutable_archive_totals();
    out.set_last_event(totals.last_event);
    out.set_next_order(totals.next_order);
    out.set_completed(totals.orders.completed);
    out.set_cancelled(totals.orders.cancelled);
    out.set_scrapped(totals.orders.scrapped);
  }

  void operator()(const HistoryEvent& event) const {
    write(event, *fact->mutable_event(), context->names);
  }

  void operator()(const Expiry& /*expiry*/) const {
    throw WireError("an expiry is carried out, and never stored");
  }

  void operator()(const Booking& booking) const {
    v1::Fact::Booking& out = *fact->mutable_booking();
    out.set_order(booking.job.order);
    out.set_part(booking.job.part);
    for (const auto& [machine, time] : booking.loads) {
      v1::Operation::MachineTime& load = *out.add_loads();
      load.set_machine(context->names(machine));
      load.set_time(time.micros());
    }
    out.set_from_pool(booking.from_pool);
    out.set_urgent(booking.urgent);
  }
};

MachineWork read_machine_work(const v1::Fact::MachineWork& in, NameResolver& names) {
  MachineWork work{read(in.tooling(), names), std::nullopt, in.cancelled(),
                   read_duration(in.worked())};
  if (in.has_working_since()) work.working_since = read_time(in.working_since());
  if (in.has_running()) work.running = read(in.running(), names);
  work.last_tooling = in.has_last_tooling() ? read(in.last_tooling(), names) : work.tooling;
  return work;
}

EventLogState read_event_log(const v1::Fact::EventLogState& in, NameResolver& names) {
  EventLogState log{in.count(), in.broken()};
  if (!in.has_attempt()) return log;
  require(in.attempt().has_label(), "a logged attempt has no label");
  log.attempt = {read(in.attempt(), names),
                 in.has_started() ? std::optional(read_time(in.started())) : std::nullopt,
                 in.paused(), read_duration(in.worked()),
                 in.has_working_since() ? read_time(in.working_since()) : kNever};
  return log;
}

Learned read_learned(const v1::Fact::Learned& in, NameResolver& names) {
  Learned learned;
  for (const v1::Fact::Learned::Lesson& parameter : in.lessons()) {
    learned.parameters.push_back({parameter.name(), read_number(parameter.value()),
                                  names.product_or_none(parameter.product()),
                                  names.machine_or_none(parameter.machine()),
                                  names.stage_or_none(parameter.stage()), parameter.operations()});
  }
  return learned;
}

OrderState read_order_state(const v1::Fact::OrderState& in) {
  OrderState state{in.number(), read(in.releases()), in.unfinished(), in.on_floor(),
                   read_time(in.last_end())};
  if (in.has_cancelled()) state.cancelled = read_time(in.cancelled());
  state.scrapped = in.scrapped();
  if (in.has_promise()) state.promise = read(in.promise());
  if (in.has_forecast()) state.forecast = read_time(in.forecast());
  state.revision = in.revision();
  state.paused = in.paused();
  state.yield = read_yield(in);
  return state;
}

JournalState read_journal_state(const v1::Fact::JournalState& in) {
  JournalState state{in.generation(), in.surveyed(), in.preamble()};
  for (const v1::JournalPosition& ancestor : in.ancestors())
    state.ancestors.push_back(read(ancestor));
  return state;
}

Recovery read_recovery(const v1::Fact::Recovery& in, NameResolver& names) {
  Recovery recovery{.user = in.user()};
  for (const std::string& machine : in.without())
    recovery.without.push_back(names.machine(machine));
  if (in.has_last()) recovery.last = read(in.last(), names);
  for (const v1::Fact::Recovery::Member& member : in.members())
    recovery.members.push_back(
        {names.address(member.agent()), member.keeps_jobs(), member.preamble(), member.epoch()});
  return recovery;
}

Booking read_booking(const v1::Fact::Booking& in, NameResolver& names) {
  Booking booking{{in.order(), in.part()}, {}, in.from_pool(), in.urgent()};
  for (const v1::Operation::MachineTime& load : in.loads()) {
    booking.loads.push_back({names.machine(load.machine()), read_duration(load.time())});
  }
  return booking;
}

}  // namespace

void write(const Fact& fact, v1::Fact& out, Context& context) {
  std::visit(FactWriter{&out, &context}, fact);
}

Fact read(const v1::Fact& in, Context& context) {
  NameResolver& names = context.names;
  switch (in.kind_case()) {
    case v1::Fact::kIdentity:
      return Identity{in.identity().boot(), in.identity().epoch()};
    case v1::Fact::kLinkCount:
      return LinkCount{names.address(in.link_count().peer()), in.link_count().epoch(),
                       in.link_count().sent(), in.link_count().accepted()};
    case v1::Fact::kOutgoing:
      return Outgoing{names.address(in.outgoing().receiver()), in.outgoing().number(),
                      read_contents(in.outgoing().contents(), context)};
    case v1::Fact::kRoutedJob:
      return RoutedJob{names.machine(in.routed_job().machine()), in.routed_job().epoch(),
                       in.routed_job().started(), read(in.routed_job().job(), context)};
    case v1::Fact::kFencing:
      return Fencing{names.machine(in.fencing().machine()), in.fencing().epoch(),
                     in.fencing().awaited(), in.fencing().reissued()};
    case v1::Fact::kMachineWork:
      return read_machine_work(in.machine_work(), names);
    case v1::Fact::kCancelledOrder:
      return CancelledOrder{in.cancelled_order()};
    case v1::Fact::kLearned:
      return read_learned(in.learned(), names);
    case v1::Fact::kOrderTerms:
      return OrderTerms{in.order_terms().number(), read(in.order_terms().order(), context)};
    case v1::Fact::kOrderState:
      return read_order_state(in.order_state());
    case v1::Fact::kBooking:
      return read_booking(in.booking(), names);
    case v1::Fact::kHeldJob:
      return HeldJob{read_time(in.held_job().since()), read(in.held_job().job(), context)};
    case v1::Fact::kRevise:
      return read(in.revise(), context);
    case v1::Fact::kMachineUse:
      return read(in.machine_use(), names);
    case v1::Fact::kUserList:
      return read(in.user_list());
    case v1::Fact::kEventLog:
      return read_event_log(in.event_log(), names);
    case v1::Fact::kPendingEvent:
      return read(in.pending_event(), names);
    case v1::Fact::kEventCursor:
      return EventCursor{names.machine(in.event_cursor().machine()), read(in.event_cursor().mark()),
                         in.event_cursor().complete_from()};
    case v1::Fact::kJournalState:
      return read_journal_state(in.journal_state());
    case v1::Fact::kJournalPosition:
      return read(in.journal_position());
    case v1::Fact::kPeerPosition:
      return PeerPosition{names.address(in.peer_position().peer()), in.peer_position().epoch(),
                          read(in.peer_position().position())};
    case v1::Fact::kJournalFault:
      return read(in.journal_fault(), names);
    case v1::Fact::kRecovery:
      return read_recovery(in.recovery(), names);
    case v1::Fact::kArchiveTotals: {
      const v1::Fact::ArchiveTotals& totals = in.archive_totals();
      return ArchiveTotals{totals.last_event(),
                           totals.next_order(),
                           {0, totals.completed(), totals.cancelled(), totals.scrapped()}};
    }
    case v1::Fact::kEvent:
      return read(in.event(), names);
    case v1::Fact::kPastOrder:
      return PastOrder{read(in.past_order().order(), context),
                       read_order_state(in.past_order().state())};
    case v1::Fact::KIND_NOT_SET:
      break;
  }
  throw WireError("a fact is empty, or of an unknown kind");
}

}  // namespace takt::wire
