#include "report/measures.h"

#include <algorithm>

namespace takt {

double Measures::time_after_warm_up(const OrderRecord& order, Time since) const {
  return std::max(order.end - std::max(since, warm_up_), Duration()) / unit_;
}

void Measures::add(const OrderRecord& order, std::int64_t arrival_position) {
  using Status = OrderRecord::Status;
  ++counts_.orders;
  counts_.completed += order.status == Status::completed ? 1 : 0;
  counts_.cancelled += order.status == Status::cancelled ? 1 : 0;
  counts_.unfinished += order.status == Status::unfinished ? 1 : 0;
  counts_.after_warm_up.time_in_shop += time_after_warm_up(order, order.arrival);
  counts_.after_warm_up.time_on_floor +=
      time_after_warm_up(order, order.release.value_or(order.end));
  if (order.status != Status::completed || order.end < warm_up_) return;
  ++counts_.after_warm_up.completed;
  if (arrival_position < range_.first || range_.last < arrival_position) return;

  const double flow_time = (order.end - order.arrival) / unit_;
  flow_.add(flow_time);
  counts_.max_flow_time = std::max(counts_.max_flow_time, flow_time);
  floor_.add(order.floor_time / unit_, order.jobs);
  pool_.add(order.pool_time / unit_, order.released_jobs);
  assembly_.add(order.assembly_delay / unit_, order.joined_jobs);
  if (order.forecast) forecast_error_.add((order.end - *order.forecast).abs() / unit_);
  if (order.promise) {
    kept_.add(order.promise->interval_contains(order.end) ? 100 : 0);
    promised_width_.add((order.promise->latest - order.promise->earliest) / unit_);
  }
  counts_.rejects += order.rejects;

  double cost = order.rejects * order.terms.reject_cost;
  if (order.due) {
    const Duration lateness = order.end - *order.due;
    const double early = std::max(-lateness, Duration()) / unit_;
    const double late = std::max(lateness, Duration()) / unit_;
    early_.add(early);
    late_.add(late);
    tardy_.add(lateness > Duration() ? 100 : 0);
    weighted_late_.add(late * order.terms.late_cost);
    late_costs_ += order.terms.late_cost;
    late_costs_of_tardy_ += lateness > Duration() ? order.terms.late_cost : 0;
    if (*order.due > order.arrival) relative_.add(lateness.abs() / (*order.due - order.arrival));
    cost += early * order.terms.early_cost + late * order.terms.late_cost;
  }
  cost_.add(cost);
}

Summary Measures::summary() const {
  Summary summary = counts_;
  summary.after_warm_up.from = warm_up_;
  summary.after_warm_up.unit = unit_;
  summary.measured = flow_.count();
  summary.with_due_date = late_.count();
  summary.mean_flow_time = flow_.value();
  summary.mean_floor_time = floor_.value();
  summary.mean_pool_time = pool_.value();
  summary.mean_assembly_delay = assembly_.value();
  summary.mean_earliness = early_.value();
  summary.mean_tardiness = late_.value();
  summary.mean_weighted_tardiness = weighted_late_.value();
  summary.mean_et = early_.value() + late_.value();
  summary.rer = relative_.value();
  summary.percent_tardy = tardy_.value();
  if (late_costs_ > 0) summary.weighted_percent_tardy = 100 * late_costs_of_tardy_ / late_costs_;
  summary.mean_cost = cost_.value();
  if (forecast_error_.count() > 0) summary.mean_forecast_error = forecast_error_.value();
  if (kept_.count() > 0) summary.percent_as_promised = kept_.value();
  summary.mean_promise_width = promised_width_.value();
  return summary;
}

}  // namespace takt
