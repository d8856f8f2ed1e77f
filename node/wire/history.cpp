#include "node/wire/history.h"

#include "node/wire/orders.h"

namespace takt::wire {
namespace {

using EventType = HistoryEvent::Type;

constexpr EnumTable<EventType, v1::HistoryEvent::Type, HistoryEvent::kTypes> kEventTypes{
    "type of event",
    {{{EventType::order_accepted, v1::HistoryEvent::TYPE_ORDER_ACCEPTED},
      {EventType::order_released, v1::HistoryEvent::TYPE_ORDER_RELEASED},
      {EventType::order_amended, v1::HistoryEvent::TYPE_ORDER_AMENDED},
      {EventType::order_paused, v1::HistoryEvent::TYPE_ORDER_PAUSED},
      {EventType::order_resumed, v1::HistoryEvent::TYPE_ORDER_RESUMED},
      {EventType::order_cancelled, v1::HistoryEvent::TYPE_ORDER_CANCELLED},
      {EventType::order_scrapped, v1::HistoryEvent::TYPE_ORDER_SCRAPPED},
      {EventType::order_completed, v1::HistoryEvent::TYPE_ORDER_COMPLETED},
      {EventType::operation_started, v1::HistoryEvent::TYPE_OPERATION_STARTED},
      {EventType::operation_paused, v1::HistoryEvent::TYPE_OPERATION_PAUSED},
      {EventType::operation_resumed, v1::HistoryEvent::TYPE_OPERATION_RESUMED},
      {EventType::operation_finished, v1::HistoryEvent::TYPE_OPERATION_FINISHED},
      {EventType::operation_failed, v1::HistoryEvent::TYPE_OPERATION_FAILED},
      {EventType::job_in_doubt, v1::HistoryEvent::TYPE_JOB_IN_DOUBT},
      {EventType::doubt_decided, v1::HistoryEvent::TYPE_DOUBT_DECIDED},
      {EventType::machine_down, v1::HistoryEvent::TYPE_MACHINE_DOWN},
      {EventType::machine_up, v1::HistoryEvent::TYPE_MACHINE_UP},
      {EventType::machine_drained, v1::HistoryEvent::TYPE_MACHINE_DRAINED},
      {EventType::machine_resumed, v1::HistoryEvent::TYPE_MACHINE_RESUMED},
      {EventType::machine_fenced, v1::HistoryEvent::TYPE_MACHINE_FENCED},
      {EventType::maintenance_planned, v1::HistoryEvent::TYPE_MAINTENANCE_PLANNED},
      {EventType::maintenance_cancelled, v1::HistoryEvent::TYPE_MAINTENANCE_CANCELLED},
      {EventType::user_added, v1::HistoryEvent::TYPE_USER_ADDED},
      {EventType::user_removed, v1::HistoryEvent::TYPE_USER_REMOVED},
      {EventType::agent_recovered, v1::HistoryEvent::TYPE_AGENT_RECOVERED}}}};

}  // namespace

void write(const HistoryEvent& event, v1::HistoryEvent& out, const NameResolver& names) {
  out.set_type(kEventTypes.write(event.type));
  out.set_time(event.time.micros());
  out.set_number(event.number);
  if (event.job) {
    out.set_order(event.job->order);
    out.set_part(event.job->part);
  }
  out.mutable_order_id()->assign(checked_text(event.order_id));
  out.mutable_operation()->assign(checked_text(event.operation));
  out.set_operation_index(event.operation_index);
  out.set_attempt(event.attempt);
  out.set_stage(names(event.stage));
  out.set_machine(names(event.machine));
  out.set_product(names(event.product));
  out.mutable_user()->assign(checked_text(event.user));
  write_quantity(event.quantity, out);
  write_scrapped(event.scrapped, out);
  write_due(event.due, out);
  if (event.times) {
    v1::HistoryEvent::Times& times = *out.mutable_times();
    times.set_started(event.times->started.micros());
    times.set_setup(event.times->setup.micros());
    times.set_planned(event.times->planned.micros());
    times.set_actual(event.times->actual.micros());
  }
  out.set_needs_rework(event.needs_rework);
  if (event.window) write(*event.window, *out.mutable_window());
  out.mutable_detail()->assign(checked_text(event.detail));
}

HistoryEvent read(const v1::HistoryEvent& in, NameResolver& names) {
  HistoryEvent event{.type = kEventTypes.read(in.type()),
                     .time = read_time(in.time()),
                     .number = in.number(),
                     .order_id = std::string(checked_text(in.order_id())),
                     .operation = std::string(checked_text(in.operation())),
                     .operation_index = in.operation_index(),
                     .attempt = in.attempt(),
                     .stage = names.stage_or_none(in.stage()),
                     .machine = names.machine_or_none(in.machine()),
                     .product = names.product_or_none(in.product()),
                     .user = std::string(checked_text(in.user())),
                     .quantity = read_quantity(in),
                     .scrapped = read_scrapped(in),
                     .due = read_due(in),
                     .needs_rework = in.needs_rework(),
                     .detail = std::string(checked_text(in.detail()))};
  if (in.has_order()) event.job = {in.order(), in.part()};
  if (in.has_times()) {
    const v1::HistoryEvent::Times& times = in.times();
    event.times = {read_time(times.started()), read_duration(times.setup()),
                   read_duration(times.planned()), read_duration(times.actual())};
  }
  if (in.has_window()) event.window = read(in.window());
  return event;
}

void write(const EventMark& mark, v1::EventMark& out) {
  out.set_epoch(mark.epoch);
  out.set_count(mark.count);
}

EventMark read(const v1::EventMark& in) {
  return {in.epoch(), in.count()};
}

void write(const PendingEvent& pending, v1::PendingEvent& out, const NameResolver& names) {
  write(pending.mark, *out.mutable_mark());
  write(pending.event, *out.mutable_event(), names);
}

PendingEvent read(const v1::PendingEvent& in, NameResolver& names) {
  return {read(in.mark()), read(in.event(), names)};
}

void write_body(const EventBatch& batch, v1::Letter& letter, Context& context) {
  v1::EventBatch& out = *letter.mutable_event_batch();
  for (const PendingEvent& pending : *batch.events)
    write(pending, *out.add_events(), context.names);
}

EventBatch read(const v1::EventBatch& in, NameResolver& names) {
  auto events = std::make_shared<std::vector<PendingEvent>>();
  for (const v1::PendingEvent& pending : in.events()) events->push_back(read(pending, names));
  return {std::move(events)};
}

void write_body(const EventsStored& stored, v1::Letter& letter) {
  write(stored.mark, *letter.mutable_events_stored()->mutable_mark());
}

}  // namespace takt::wire
