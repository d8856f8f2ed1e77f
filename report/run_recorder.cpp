#include "report/run_recorder.h"

#include <algorithm>
#include <utility>

namespace takt {

RunRecorder::RunRecorder(const Scenario& scenario, bool keeps_rows)
    : scenario_(&scenario), measures_(scenario) {
  if (keeps_rows) record_.emplace();
}

void RunRecorder::open(std::shared_ptr<const Order> order) {
  OpenOrder& entry = open_[opened_++];
  entry.jobs.resize(order->product->parts.size());
  entry.order = std::move(order);
  if (record_) record_->orders.emplace_back();
}

void RunRecorder::note(const Released& released, Time now) {
  OpenOrder& entry = open_.at(released.job.order);
  // The end is set too, because a person may pass on a job that no machine has run.
  entry.jobs.at(released.job.part) = {now, now};
  entry.release = entry.release.value_or(now);
}

void RunRecorder::note(const Outlook& outlook, Time now) {
  OpenOrder& entry = open_.at(outlook.job.order);
  const Time forecast = now + outlook.remaining;
  entry.forecast = std::max(entry.forecast.value_or(forecast), forecast);
}

void RunRecorder::note(const Closed& closed) {
  const OpenOrder& entry = open_.at(closed.order);
  if (closed.cancelled) {
    record_order(closed.order, entry, OrderRecord::Status::cancelled,
                 std::max(entry.order->arrival, entry.order->cancel_at));
  } else {
    record_order(closed.order, entry, OrderRecord::Status::completed,
                 std::ranges::max(entry.jobs, {}, &JobTimes::end).end);
  }
  recent_.at(closed.order % kRecentOrders) = {};
  open_.erase(closed.order);
}

inline RunRecorder::Recent& RunRecorder::recent(OrderNumber number) {
  Recent& slot = recent_.at(number % kRecentOrders);
  if (slot.order == nullptr || slot.number != number) {
    OpenOrder& entry = open_.at(number);
    slot = {number, &entry, entry.jobs.data()};
  }
  return slot;
}

void RunRecorder::note(const Attempt& attempt) {
  const Start& command = attempt.command;
  const Recent& found = recent(command.job.order);
  OpenOrder& entry = *found.order;
  if (attempt.outcome != ScheduledOperation::Outcome::unfinished) {
    ++operations_;
    reworks_ += attempt.outcome == ScheduledOperation::Outcome::rework ? 1 : 0;
    makespan_ = attempt.end;
    found.jobs[command.job.part].end = attempt.end;
    if (attempt.rejects != 0) entry.rejects += attempt.rejects;
  }
  if (!record_) return;
  const Part& part = entry.order->product->parts[command.job.part];
  record_->schedule.push_back(
      {entry.order->id, part.full_name(command.operation), part.operations[command.operation].stage,
       attempt.machine, command.setup, attempt.setup_start, attempt.start, attempt.end,
       static_cast<int>(command.attempt), attempt.outcome, attempt.rejects});
}

void RunRecorder::note(const Outage& outage) {
  if (record_ && outage.interval.length() > Duration()) record_->outages.push_back(outage);
}

Workpiece RunRecorder::workpiece(const Start& command) const {
  const Order& order = *open_.at(command.job.order).order;
  const Part& part = order.product->parts.at(command.job.part);
  return {job_key(order.id, command.job.part), part.fatigue, part.recovery};
}

bool RunRecorder::has_released_orders() const {
  return std::ranges::any_of(open_,
                             [](const auto& each) { return each.second.release.has_value(); });
}

void RunRecorder::record_order(OrderNumber number, const OpenOrder& entry,
                               OrderRecord::Status status, Time end) {
  const Order& order = *entry.order;
  OrderRecord record{.id = order.id,
                     .product = scenario_->product_name(*order.product),
                     .arrival = order.arrival,
                     .release = entry.release,
                     .due = order.due == kNever ? std::nullopt : std::optional(order.due),
                     .status = status,
                     .end = end,
                     .forecast = entry.forecast,
                     .promise = entry.promise,
                     .terms = order.terms,
                     .rejects = entry.rejects};
  if (status == OrderRecord::Status::completed) sum_up_jobs(*order.product, entry.jobs, record);
  measures_.add(record, static_cast<std::int64_t>(number) + 1);
  if (record_) record_->orders[number] = std::move(record);
}

RunResult RunRecorder::finish_run(Time end, std::vector<MachineTimes> machines,
                                  const HostFigures& host) {
  for (const auto& [number, entry] : open_) {
    const Order& order = *entry.order;
    if (order.cancel_at <= end) {
      record_order(number, entry, OrderRecord::Status::cancelled,
                   std::max(order.arrival, order.cancel_at));
    } else {
      record_order(number, entry, OrderRecord::Status::unfinished, end);
    }
  }
  RunResult result{measures_.summary()};
  if (record_) result.record = std::move(*record_);
  std::ranges::stable_sort(result.record.schedule, {}, [](const ScheduledOperation& row) {
    return std::pair(row.start, row.machine);
  });
  Summary& summary = result.summary;
  summary.operations = operations_;
  summary.reworks = reworks_;
  summary.makespan = makespan_;
  summary.end = end;
  summary.machines = std::move(machines);
  summary.policy = host.policy;
  summary.messages = host.messages;
  summary.mean_decision_delay = host.mean_decision_delay;
  summary.processes = host.processes;
  summary.wall_seconds = host.wall_seconds;
  if (host.find_overload) summary.overload = host.find_overload(summary);
  return result;
}

}  // namespace takt
