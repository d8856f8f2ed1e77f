#include <algorithm>

#include "node/wire/changes.h"
#include "node/wire/custody.h"
#include "node/wire/desk.h"
#include "node/wire/history.h"
#include "node/wire/jobs.h"
#include "node/wire/orders.h"
#include "node/wire/recovery.h"
#include "node/wire/station.h"

namespace takt::wire {
namespace {

constexpr EnumTable<OrderStatus, v1::OrderStatus, 6> kOrderStatuses{
    "status of an order",
    {{{OrderStatus::pool, v1::ORDER_STATUS_POOL},
      {OrderStatus::floor, v1::ORDER_STATUS_FLOOR},
      {OrderStatus::cancelling, v1::ORDER_STATUS_CANCELLING},
      {OrderStatus::completed, v1::ORDER_STATUS_COMPLETED},
      {OrderStatus::cancelled, v1::ORDER_STATUS_CANCELLED},
      {OrderStatus::scrapped, v1::ORDER_STATUS_SCRAPPED}}}};

constexpr EnumTable<RefusalKind, v1::Reply::RefusalKind, 3> kRefusalKinds{
    "kind of refusal",
    {{{RefusalKind::invalid, v1::Reply::REFUSAL_KIND_INVALID},
      {RefusalKind::unknown, v1::Reply::REFUSAL_KIND_UNKNOWN},
      {RefusalKind::conflict, v1::Reply::REFUSAL_KIND_CONFLICT}}}};

constexpr EnumTable<JobEntry::Place, v1::JobEntry::Place, 6> kJobPlaces{
    "place of a job",
    {{{JobEntry::Place::pool, v1::JobEntry::PLACE_POOL},
      {JobEntry::Place::awaiting_parts, v1::JobEntry::PLACE_AWAITING_PARTS},
      {JobEntry::Place::waiting, v1::JobEntry::PLACE_WAITING},
      {JobEntry::Place::running, v1::JobEntry::PLACE_RUNNING},
      {JobEntry::Place::in_doubt, v1::JobEntry::PLACE_IN_DOUBT},
      {JobEntry::Place::finished, v1::JobEntry::PLACE_FINISHED}}}};

constexpr EnumTable<OperationEntry::Kind, v1::OperationEntry::Kind, 4> kOperationKinds{
    "kind of operation",
    {{{OperationEntry::Kind::finished, v1::OperationEntry::KIND_FINISHED},
      {OperationEntry::Kind::failed, v1::OperationEntry::KIND_FAILED},
      {OperationEntry::Kind::running, v1::OperationEntry::KIND_RUNNING},
      {OperationEntry::Kind::projected, v1::OperationEntry::KIND_PROJECTED}}}};

/// A client of release 0.1 refuses a status that it does not know, so `paused` is a flag.
void write_order_status(const OrderEntry& entry, v1::OrderEntry& out) {
  OrderStatus status = entry.status;
  if (status == OrderStatus::paused) {
    out.set_paused(true);
    const bool is_released =
        std::ranges::any_of(entry.releases, [](Time at) { return at != kNever; });
    status = is_released ? OrderStatus::floor : OrderStatus::pool;
  }
  out.set_status(kOrderStatuses.write(status));
}

void write_entry(const OrderEntry& entry, v1::OrderEntry& out, Context& context) {
  out.set_number(entry.number);
  out.set_id(entry.id);
  out.set_product(context.names(entry.product));
  write_terms(entry.costs, out);
  write_quantity(entry.quantity, out);
  out.set_arrival(entry.arrival.micros());
  write_due(entry.due, out);
  write_order_status(entry, out);
  if (entry.projected) out.set_projected(entry.projected->micros());
  if (entry.yield) write_yield(*entry.yield, out);
  write(entry.releases, *out.mutable_releases());
  out.set_forecast(entry.forecast.micros());
  if (entry.promise) write(*entry.promise, *out.mutable_promise());
  if (entry.first_forecast) out.set_first_forecast(entry.first_forecast->micros());
  if (entry.end) out.set_end(entry.end->micros());
  if (entry.terms) write(*entry.terms, *out.mutable_terms(), context);
}

OrderEntry read_entry(const v1::OrderEntry& in, Context& context) {
  OrderEntry entry{in.number(),
                   std::string(checked_text(in.id())),
                   context.names.product_or_none(in.product()),
                   read_quantity(in),
                   read_time(in.arrival()),
                   read_due(in),
                   in.paused() ? OrderStatus::paused : kOrderStatuses.read(in.status()),
                   read(in.releases()),
                   read_time(in.forecast())};
  if (in.has_promise()) entry.promise = read(in.promise());
  if (in.has_first_forecast()) entry.first_forecast = read_time(in.first_forecast());
  if (in.has_end()) entry.end = read_time(in.end());
  if (in.has_terms()) entry.terms = read(in.terms(), context);
  if (in.has_projected()) entry.projected = read_time(in.projected());
  entry.costs = read_terms(in);
  if (in.has_yield()) entry.yield = read_yield(in);
  return entry;
}

constexpr EnumTable<CopyStatus::State, v1::CopyStatus::State, 4> kCopyStates{
    "state of a copy",
    {{{CopyStatus::State::silent, v1::CopyStatus::STATE_SILENT},
      {CopyStatus::State::not_ready, v1::CopyStatus::STATE_NOT_READY},
      {CopyStatus::State::ready, v1::CopyStatus::STATE_READY},
      {CopyStatus::State::active, v1::CopyStatus::STATE_ACTIVE}}}};

void write_shop_status(const ShopStatus& status, v1::ShopStatus& out, const NameResolver& names) {
  out.set_open_orders(status.orders.open);
  out.set_completed_orders(status.orders.completed);
  out.set_cancelled_orders(status.orders.cancelled);
  out.set_scrapped_orders(status.orders.scrapped);
  out.set_pooled_jobs(status.pooled_jobs);
  out.set_orders_at_risk(status.at_risk);
  for (const AgentEntry& agent : status.agents) {
    v1::AgentEntry& written = *out.add_agents();
    written.set_address(agent.address.text(names.all()));
    written.set_heard(agent.heard);
    written.set_boot(agent.boot);
    write(agent.beat, *written.mutable_beat(), names);
    written.set_epoch(agent.epoch);
    written.set_fencing(agent.fencing);
    written.set_reissued(agent.reissued);
    written.set_order_id(agent.order_id);
    written.set_fenced(agent.fenced);
    if (agent.use.version > 0) write(agent.use, *written.mutable_use(), names);
    if (agent.journal_fault) write(*agent.journal_fault, *written.mutable_journal_fault(), names);
  }
  for (const Doubt& doubt : status.doubts) {
    v1::Doubt& written = *out.add_doubts();
    write(doubt.leg, *written.mutable_leg());
    written.set_order_id(doubt.order_id);
    written.set_operation(doubt.operation);
    written.set_machine(names(doubt.machine));
    written.set_attempt(doubt.attempt);
    written.set_unverified(doubt.unverified);
  }
  out.set_settings_version(status.settings_version);
  out.set_failed_tasks(status.failed_tasks);
  for (const CopyStatus& copy : status.copies) write(copy, *out.add_copies());
  out.set_recovering(status.recovery.in_progress);
  for (const Address agent : status.recovery.awaited) out.add_awaited(agent.text(names.all()));
  if (status.recovery.last) write(*status.recovery.last, *out.mutable_last_recovery(), names);
}

ShopStatus read_shop_status(const v1::ShopStatus& in, NameResolver& names) {
  ShopStatus status{
      {in.open_orders(), in.completed_orders(), in.cancelled_orders(), in.scrapped_orders()},
      in.pooled_jobs()};
  for (const v1::AgentEntry& agent : in.agents()) {
    status.agents.push_back({names.address(agent.address()), agent.heard(), agent.boot(),
                             read(agent.beat(), names), agent.epoch(), agent.fencing(),
                             agent.reissued(), agent.order_id(), agent.fenced()});
    if (agent.has_use()) status.agents.back().use = read(agent.use(), names);
    if (agent.has_journal_fault())
      status.agents.back().journal_fault = read(agent.journal_fault(), names);
  }
  for (const v1::Doubt& doubt : in.doubts()) {
    status.doubts.push_back({read(doubt.leg()), doubt.order_id(), doubt.operation(),
                             names.machine(doubt.machine()), doubt.attempt(), doubt.unverified()});
  }
  status.at_risk = in.orders_at_risk();
  status.settings_version = in.settings_version();
  status.failed_tasks = in.failed_tasks();
  for (const v1::CopyStatus& copy : in.copies()) status.copies.push_back(read(copy));
  status.recovery.in_progress = in.recovering();
  for (const std::string& agent : in.awaited())
    status.recovery.awaited.push_back(names.address(agent));
  if (in.has_last_recovery()) status.recovery.last = read(in.last_recovery(), names);
  return status;
}

void write_details(const Answer& answer, v1::Reply& reply, const NameResolver& names) {
  for (const DelayedOrder& order : answer.makes_late) {
    v1::DelayedOrder& out = *reply.add_makes_late();
    out.set_id(order.id);
    out.set_due(order.due.micros());
    out.set_before(order.before.micros());
    out.set_after(order.after.micros());
  }
  for (const JobEntry& job : answer.jobs) {
    v1::JobEntry& out = *reply.add_jobs();
    out.set_part(job.part);
    out.set_place(kJobPlaces.write(job.place));
    out.set_operation(job.operation);
    out.set_stage(names(job.stage));
    out.set_machine(names(job.machine));
    write_quantity(job.quantity, out);
  }
  for (const OperationEntry& operation : answer.operations) {
    v1::OperationEntry& out = *reply.add_operations();
    out.set_kind(kOperationKinds.write(operation.kind));
    out.set_order_id(operation.order_id);
    out.set_operation(operation.operation);
    out.set_machine(names(operation.machine));
    write(operation.time, *out.mutable_time());
    out.set_at_risk(operation.at_risk);
  }
  for (const auto& [machine, time] : answer.off_shift) {
    v1::ClosedTime& out = *reply.add_off_shift();
    out.set_machine(names(machine));
    write(time, *out.mutable_time());
  }
  for (const HistoryEvent& event : answer.events) write(event, *reply.add_events(), names);
  for (const User& user : answer.users) write(user, *reply.add_users());
}

void read_details(const v1::Reply& reply, Answer& answer, NameResolver& names) {
  for (const v1::DelayedOrder& in : reply.makes_late()) {
    answer.makes_late.push_back(
        {in.id(), read_time(in.due()), read_time(in.before()), read_time(in.after())});
  }
  for (const v1::JobEntry& in : reply.jobs()) {
    answer.jobs.push_back({in.part(), kJobPlaces.read(in.place()), in.operation(),
                           names.stage_or_none(in.stage()), names.machine_or_none(in.machine()),
                           read_quantity(in)});
  }
  for (const v1::OperationEntry& in : reply.operations()) {
    answer.operations.push_back({kOperationKinds.read(in.kind()), in.order_id(), in.operation(),
                                 names.machine(in.machine()), read(in.time()), in.at_risk()});
  }
  for (const v1::ClosedTime& in : reply.off_shift())
    answer.off_shift.push_back({names.machine(in.machine()), read(in.time())});
  for (const v1::HistoryEvent& in : reply.events()) answer.events.push_back(read(in, names));
  for (const v1::User& in : reply.users()) answer.users.push_back(read(in));
}

}  // namespace

void write(const CopyStatus& copy, v1::CopyStatus& out) {
  out.mutable_agent()->assign(checked_text(copy.agent));
  out.mutable_host()->assign(checked_text(copy.host));
  out.set_state(kCopyStates.write(copy.state));
  out.mutable_problem()->assign(checked_text(copy.problem));
  for (const std::string& peer : copy.hears) out.add_hears(peer);
}

CopyStatus read(const v1::CopyStatus& in) {
  return {in.agent(),
          in.host(),
          kCopyStates.read(in.state()),
          in.problem(),
          {in.hears().begin(), in.hears().end()}};
}

void write(const std::vector<Time>& releases, Releases& out) {
  for (const Time release : releases) {
    v1::Release& written = *out.Add();
    if (release != kNever) written.set_at(release.micros());
  }
}

std::vector<Time> read(const Releases& in) {
  std::vector<Time> releases;
  releases.reserve(in.size());
  for (const v1::Release& release : in)
    releases.push_back(release.has_at() ? read_time(release.at()) : kNever);
  return releases;
}

void write(const Answer& answer, v1::Reply& out, Context& context) {
  out.set_refusal(answer.refusal);
  out.set_try_later(answer.try_later);
  out.set_now(answer.now.micros());
  out.set_repeated(answer.repeated);
  for (const OrderEntry& entry : answer.orders) write_entry(entry, *out.add_orders(), context);
  if (answer.more) out.set_more(*answer.more);
  if (answer.status) write_shop_status(*answer.status, *out.mutable_status(), context.names);
  out.set_refusal_kind(kRefusalKinds.write(answer.refusal_kind));
  for (const std::string& note : answer.notes) out.add_notes(note);
  out.set_read_only(answer.read_only);
  out.set_added(answer.added);
  out.set_amended(answer.amended);
  if (answer.complete.to > Time()) write(answer.complete, *out.mutable_complete());
  out.set_first_event(answer.first_event);
  out.set_last_event(answer.last_event);
  out.set_document(answer.document);
  write_details(answer, out, context.names);
}

Answer read(const v1::Reply& in, Context& context) {
  Answer answer{in.refusal(), in.try_later(), read_time(in.now()), in.repeated()};
  for (const v1::OrderEntry& entry : in.orders())
    answer.orders.push_back(read_entry(entry, context));
  if (in.has_more()) answer.more = in.more();
  if (in.has_status()) answer.status = read_shop_status(in.status(), context.names);
  answer.refusal_kind = kRefusalKinds.read(in.refusal_kind());
  answer.notes.assign(in.notes().begin(), in.notes().end());
  answer.read_only = in.read_only();
  answer.added = in.added();
  answer.amended = in.amended();
  if (in.has_complete()) answer.complete = read(in.complete());
  answer.first_event = in.first_event();
  answer.last_event = in.last_event();
  answer.document = in.document();
  read_details(in, answer, context.names);
  return answer;
}

}  // namespace takt::wire
