#include "node/wire/hints.h"

#include <cmath>
#include <utility>

#include "node/wire/controller.h"
#include "node/wire/jobs.h"

namespace takt::wire {

void write(const Tooling& tooling, v1::Tooling& out, const NameResolver& names) {
  out.set_job(tooling.job);
  out.set_family(names(tooling.family));
  out.set_stage(names(tooling.stage));
}

Tooling read(const v1::Tooling& in, NameResolver& names) {
  return {in.job(), names.family_or_none(in.family()), names.stage_or_none(in.stage())};
}

namespace {

float read_share(float share) {
  require(share >= 0 && share <= 1, "the share {} is out of range", share);
  return share;
}

void write_activity(const Activity& activity, v1::Status& out, const NameResolver& names) {
  out.set_condition(kConditions.write(activity.condition));
  out.set_busy(activity.busy);
  write_slowness(activity.slowness, out);
  out.set_busy_share(activity.busy_share);
  out.set_memory(activity.memory.micros());
  out.set_running(activity.running.micros());
  out.set_repair(activity.repair.micros());
  write(activity.tooling, *out.mutable_tooling(), names);
}

Activity read_activity(const v1::Status& in, NameResolver& names) {
  return {.condition = kConditions.read(in.condition()),
          .busy = in.busy(),
          .running = read_duration(in.running()),
          .repair = read_duration(in.repair()),
          .tooling = read(in.tooling(), names),
          .slowness = read_slowness(in),
          .busy_share = read_share(in.busy_share()),
          .memory = read_duration(in.memory())};
}

constexpr EnumTable<Report::Phase, v1::Report::Phase, 3> kPhases{
    "phase",
    {{{Report::Phase::waiting, v1::Report::PHASE_WAITING},
      {Report::Phase::running, v1::Report::PHASE_RUNNING},
      {Report::Phase::finished, v1::Report::PHASE_FINISHED}}}};

}  // namespace

void write(const Ticket& ticket, v1::Ticket& out, const NameResolver& names) {
  out.set_arrival(ticket.arrival.micros());
  write_due(ticket.due, out);
  out.set_time(ticket.time.micros());
  out.set_setup(ticket.setup.micros());
  out.set_mean_time(ticket.mean_time.micros());
  out.set_work_left(ticket.work_left.micros());
  out.set_total_work(ticket.total_work.micros());
  write(ticket.tooling, *out.mutable_tooling(), names);
  out.set_late_cost(ticket.late_cost);
  out.set_operations_left(ticket.operations_left);
  write_urgency(ticket.urgency, out);
  if (ticket.latest_end != kNever) out.set_latest_end(ticket.latest_end.micros());
  out.set_next_stage(names(ticket.next_stage));
  out.set_next_time(ticket.next_time.micros());
  out.set_next_queue(ticket.next_queue.micros());
  out.set_order_work(ticket.order_work.micros());
}

Ticket read(const v1::Ticket& in, NameResolver& names) {
  require(!std::isnan(in.late_cost()), "a ticket's late cost is not a number");
  require(in.operations_left() >= 1, "a ticket has no operation left");
  return {.arrival = read_time(in.arrival()),
          .due = read_due(in),
          .time = read_duration(in.time()),
          .setup = read_duration(in.setup()),
          .mean_time = read_duration(in.mean_time()),
          .work_left = read_duration(in.work_left()),
          .total_work = read_duration(in.total_work()),
          .tooling = read(in.tooling(), names),
          .late_cost = in.late_cost(),
          .operations_left = in.operations_left(),
          .urgency = read_urgency(in),
          .latest_end = in.has_latest_end() ? Time(read_offset(in.latest_end())) : kNever,
          .next_stage = names.stage_or_none(in.next_stage()),
          .next_time = read_duration(in.next_time()),
          .next_queue = read_duration(in.next_queue()),
          .order_work = read_duration(in.order_work())};
}

void write_body(const Ask& ask, v1::Letter& letter, Context& context) {
  v1::Ask& out = *letter.mutable_ask();
  out.set_enquiry(ask.enquiry);
  out.set_option(ask.option);
  write(ask.ticket, *out.mutable_ticket(), context.names);
}

Ask read(const v1::Ask& in, NameResolver& names) {
  return {in.enquiry(), in.option(), read(in.ticket(), names)};
}

void write_body(const Forecast& forecast, v1::Letter& letter) {
  v1::Forecast& out = *letter.mutable_forecast();
  out.set_enquiry(forecast.enquiry);
  out.set_option(forecast.option);
  out.set_broken(forecast.broken);
  out.set_received(forecast.received);
  out.set_ahead(forecast.ahead.micros());
  out.set_setup(forecast.setup.micros());
  out.set_repair(forecast.repair.micros());
  out.set_stay(forecast.stay.micros());
  out.set_backlog(forecast.backlog.micros());
  out.set_busy_share(forecast.busy_share);
  out.set_upset(forecast.added_deviation.micros());
}

Forecast read(const v1::Forecast& in) {
  return {.enquiry = in.enquiry(),
          .option = in.option(),
          .broken = in.broken(),
          .received = in.received(),
          .ahead = read_duration(in.ahead()),
          .setup = read_duration(in.setup()),
          .repair = read_duration(in.repair()),
          .stay = read_duration(in.stay()),
          .backlog = read_duration(in.backlog()),
          .busy_share = read_share(in.busy_share()),
          .added_deviation = read_duration(in.upset())};
}

void write_body(const Status& status, v1::Letter& letter, Context& context) {
  v1::Status& out = *letter.mutable_status();
  const MachineStatus& machine = *status.status;
  out.set_number(machine.number);
  write_activity(machine.activity, out, context.names);
  for (const Ticket& ticket : machine.queue) write(ticket, *out.add_queue(), context.names);
  for (const Receipt& receipt : machine.receipts) {
    v1::Status::Receipt& written = *out.add_receipts();
    written.set_stage(context.names(receipt.stage));
    written.set_jobs(receipt.jobs);
  }
}

Status read(const v1::Status& in, NameResolver& names) {
  auto machine = std::make_shared<MachineStatus>();
  machine->number = in.number();
  machine->activity = read_activity(in, names);
  machine->queue.reserve(in.queue_size());
  for (const v1::Ticket& ticket : in.queue()) machine->queue.push_back(read(ticket, names));
  for (const v1::Status::Receipt& receipt : in.receipts()) {
    machine->receipts.push_back({names.stage(receipt.stage()), receipt.jobs()});
  }
  return {std::move(machine)};
}

void write_body(const Feedback& feedback, v1::Letter& letter, Context& context) {
  v1::Feedback& out = *letter.mutable_feedback();
  out.set_product(context.names(feedback.product));
  out.set_machine(context.names(feedback.machine));
  out.set_next_stage(context.names(feedback.next));
  out.set_operations(feedback.operations);
  out.set_delay(feedback.delay.micros());
  out.set_dawdle(feedback.max_delay.micros());
}

Feedback read(const v1::Feedback& in, NameResolver& names) {
  return {names.product_or_none(in.product()),
          names.machine_or_none(in.machine()),
          names.stage_or_none(in.next_stage()),
          in.operations(),
          read_offset(in.delay()),
          read_offset(in.dawdle())};
}

void write_body(const DemandChange& demand, v1::Letter& letter) {
  letter.mutable_demand_change()->set_change(demand.change.micros());
}

void write_body(const Workload& workload, v1::Letter& letter) {
  letter.mutable_workload()->set_work(workload.work.micros());
  letter.mutable_workload()->set_clear_at(workload.clear_at.micros());
}

Workload read(const v1::Workload& in) {
  return {read_duration(in.work()), read_time(in.clear_at())};
}

void write_body(const Report& report, v1::Letter& letter, Context& context) {
  v1::Report& out = *letter.mutable_report();
  if (report.machine) write_activity(*report.machine, *out.mutable_machine(), context.names);
  if (!report.job) return;
  v1::Report::Position& job = *out.mutable_job();
  job.set_order(report.job->job.order);
  job.set_part(report.job->job.part);
  job.set_done(report.job->state.done);
  write(report.job->state.marks, *job.mutable_marks());
  if (report.job->operation != kNoOperation) job.set_operation(report.job->operation);
  job.set_phase(kPhases.write(report.job->phase));
}

Report read(const v1::Report& in, NameResolver& names) {
  Report report;
  if (in.has_machine()) report.machine = read_activity(in.machine(), names);
  if (!in.has_job()) return report;
  Report::Position job{.job = {in.job().order(), in.job().part()},
                       .operation = in.job().has_operation() ? in.job().operation() : kNoOperation,
                       .phase = kPhases.read(in.job().phase())};
  job.state.done = in.job().done();
  job.state.marks = read(in.job().marks());
  report.job = std::move(job);
  return report;
}

void write_body(const Lateness& lateness, v1::Letter& letter, Context& context) {
  v1::Lateness& out = *letter.mutable_lateness();
  out.set_product(context.names(lateness.product));
  out.set_mean(lateness.mean.micros());
}

Lateness read(const v1::Lateness& in, NameResolver& names) {
  return {names.product_or_none(in.product()), read_offset(in.mean())};
}

}  // namespace takt::wire
