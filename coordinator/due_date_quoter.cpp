#include "coordinator/due_date_quoter.h"

#include <algorithm>
#include <cmath>

#include "agents/protocol/route_state.h"
#include "agents/routing/routing_rule.h"

namespace takt {
namespace {

constexpr std::size_t kErrorsKept = 100;
/// Until there are so many errors, the interval is this many scales to either side.
constexpr std::size_t kFewestErrors = 8;
constexpr double kFirstSpread = 0.4;
/// Each promise that is broken beyond the due share widens the next ones by this much chance.
constexpr double kMending = 0.005;

}  // namespace

DueDateQuoter::DueDateQuoter(const Policy& policy)
    : routing_(routing_traits(policy.routing)),
      holds_(sequencing_of(policy) == Sequencing::just_in_time),
      errors_("promise error", kErrorsKept) {}

routing::LeadTimeWindow DueDateQuoter::window_of(const Part& part) const {
  if (!routing_.feeds_back_windows)
    return {(part.own + part.after).time.real(), kLongestTime.real()};
  return windows_.ahead(
      part, RouteState(part).work_range_after(part, kNoOperation),
      {part.operations.front().stage, (part.own + part.after).whole_operations()});
}

Promise DueDateQuoter::promise(OrderNumber number, const Order& order, Time now, Duration least) {
  routing::LeadTimeWindow window{least.real(), least.real()};
  for (const Part& part : order.product->parts) {
    if (!part.is_job() || part.awaited > 0) continue;
    const routing::LeadTimeWindow own = window_of(part);
    window = {std::max(window.min_lead_time, own.min_lead_time),
              std::max(window.max_lead_time, own.max_lead_time)};
  }
  // The more parts, the later the last of them.
  const Duration beside = order.product->parts.front().order_work - order.product->critical_work();
  double flow = window.min_lead_time + beside.real() / 2;
  double scale = flow;
  if (routing_.aims_at_due && order.due != kNever &&
      (order.terms.early_cost > 0 || !routing_.weighs_early_cost)) {
    const double allowed = (order.due - now).real();
    flow =
        std::max(window.min_lead_time, holds_ ? allowed : std::min(allowed, window.max_lead_time));
    const Work chain = order.product->parts.front().before + order.product->parts.front().own;
    scale = chain.time.real() / chain.operations + std::min(std::abs(flow - allowed), flow) / 2;
  }
  Guess guess{now + Duration::nearest(std::min(flow, kLongestTime.real())), std::max(scale, 1.0)};
  const auto at = [&](double error) {
    const double off = std::clamp(error * guess.scale, -kLongestTime.real(), kLongestTime.real());
    return std::max(guess.date + Duration::nearest(off), now);
  };
  const double tail = (1 - Promise::kChance + kMending * surplus_) / 2;
  guess.promise = errors_.size() < kFewestErrors
                      ? Promise{at(0), at(-kFirstSpread), at(kFirstSpread)}
                      : Promise{at(errors_.quantile(0.5)), at(errors_.quantile(tail)),
                                at(errors_.quantile(1 - tail))};
  return (open_[number] = guess).promise;
}

void DueDateQuoter::close(OrderNumber number, std::optional<Time> completion) {
  const auto entry = open_.extract(number);
  if (!entry || !completion) return;
  const Guess& guess = entry.mapped();
  errors_.add((*completion - guess.date).real() / guess.scale);
  surplus_ += (guess.promise.is_kept_by(*completion) ? 1 : 0) - Promise::kChance;
  surplus_ = std::clamp(surplus_, -0.4 / kMending, 0.4 / kMending);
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
