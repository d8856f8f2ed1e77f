#include "coordinator/due_date_quoter.h"

#include <algorithm>
#include <cmath>

#include "agents/protocol/route_state.h"
#include "agents/routing/routing_rule.h"

namespace takt {
namespace {

constexpr std::size_t kErrorsKept = 100;
/// With fewer errors than this, the interval is `kInitialSpread` scales to either side.
constexpr std::size_t kMinErrors = 8;
constexpr double kInitialSpread = 0.4;
/// Each missed promise beyond the allowed share adds this probability to later intervals.
constexpr double kWideningPerMiss = 0.005;

}  // namespace

DueDateQuoter::DueDateQuoter(const Policy& policy)
    : routing_traits_(routing_traits(policy.routing)),
      is_just_in_time_(sequencing_of(policy) == Sequencing::just_in_time),
      errors_("promise error", kErrorsKept) {}

routing::LeadTimeWindow DueDateQuoter::window_of(const Part& part) const {
  if (!routing_traits_.feeds_back_windows)
    return {(part.own + part.after).time.real(), kLongestTime.real()};
  return windows_.ahead(
      part, RouteState(part).work_range_after(part, kNoOperation),
      {part.operations.front().stage, (part.own + part.after).whole_operations()});
}

Promise DueDateQuoter::promise(OrderNumber number, const Order& order, Time now,
                               Duration least_flow_time) {
  routing::LeadTimeWindow window{least_flow_time.real(), least_flow_time.real()};
  for (const Part& part : order.product->parts) {
    if (!part.is_job() || part.awaited > 0) continue;
    const routing::LeadTimeWindow part_window = window_of(part);
    window = {std::max(window.min_lead_time, part_window.min_lead_time),
              std::max(window.max_lead_time, part_window.max_lead_time)};
  }
  // Work beside the critical path counts too: the more parts, the later the last one ends.
  const Duration parallel_work =
      order.product->parts.front().order_work - order.product->critical_work();
  double flow = window.min_lead_time + parallel_work.real() / 2;
  double scale = flow;
  if (routing_traits_.aims_at_due && order.due != kNever &&
      (order.terms.early_cost > 0 || !routing_traits_.weighs_early_cost)) {
    const double allowed = (order.due - now).real();
    flow = std::max(window.min_lead_time,
                    is_just_in_time_ ? allowed : std::min(allowed, window.max_lead_time));
    const Work chain = order.product->parts.front().before + order.product->parts.front().own;
    scale = chain.time.real() / chain.operations + std::min(std::abs(flow - allowed), flow) / 2;
  }
  OpenPromise pending{now + Duration::nearest(std::min(flow, kLongestTime.real())),
                      std::max(scale, 1.0)};
  const auto at = [&](double error) {
    const double offset =
        std::clamp(error * pending.scale, -kLongestTime.real(), kLongestTime.real());
    return std::max(pending.date + Duration::nearest(offset), now);
  };
  const double tail = (1 - Promise::kChance + kWideningPerMiss * surplus_) / 2;
  pending.promise = errors_.size() < kMinErrors
                        ? Promise{at(0), at(-kInitialSpread), at(kInitialSpread)}
                        : Promise{at(errors_.quantile(0.5)), at(errors_.quantile(tail)),
                                  at(errors_.quantile(1 - tail))};
  return (open_[number] = pending).promise;
}

void DueDateQuoter::close(OrderNumber number, std::optional<Time> completion) {
  const auto entry = open_.extract(number);
  if (!entry || !completion) return;
  const OpenPromise& pending = entry.mapped();
  errors_.add((*completion - pending.date).real() / pending.scale);
  surplus_ += (pending.promise.interval_contains(*completion) ? 1 : 0) - Promise::kChance;
  surplus_ = std::clamp(surplus_, -0.4 / kWideningPerMiss, 0.4 / kWideningPerMiss);
}

void DueDateQuoter::list(std::vector<LearnedParameter>& learned_parameters) const {
  windows_.list(learned_parameters);
  learned_parameters.push_back({"promise surplus", surplus_});
  errors_.list(learned_parameters);
}

void DueDateQuoter::recall(const LearnedParameter& parameter) {
  windows_.recall(parameter);
  if (parameter.name == "promise surplus") surplus_ = parameter.value;
  errors_.recall(parameter);
}

}  // namespace takt
