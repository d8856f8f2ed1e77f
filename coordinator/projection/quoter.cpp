#include "coordinator/projection/quoter.h"

#include <algorithm>

#include "coordinator/projection/working_time.h"

namespace takt {

namespace {

constexpr std::size_t kQuotesRemembered = 200;
// The prior counts as much as this number of errors.
constexpr double kWeightOfPrior = 30;
/// Each missed promise beyond the allowed share adds this probability to later intervals.
constexpr double kWidening = 0.003;
constexpr double kMaxSurplus = (1 - Promise::kChance) / kWidening;

/// An order's error is proportional to its floor time. Slack makes it larger, because orders that
/// arrive later may then overtake this one.
double scale_of(const Quoter::Basis& basis) {
  const auto& [order, shifts, from, end] = basis;
  const double flow =
      std::max(working_time(*shifts, from, end), order->product->critical_work().real() / 4);
  const double slack = order->due == kNever ? flow : working_time(*shifts, end, order->due);
  return std::max(flow + std::clamp(slack, 0.0, flow) / 2, 1.0);
}

}  // namespace

Quoter::Quoter(const std::string& name, Prior prior)
    : surplus_name_(name + " surplus"),
      prior_(prior),
      errors_(name + " error", kQuotesRemembered) {}

Promise Quoter::quote(const Basis& basis) const {
  const double scale = scale_of(basis);
  const auto at = [&](double share, double prior) {
    const double error = errors_.quantile(share, prior, kWeightOfPrior);
    return std::max(add_working_time(*basis.shifts, basis.end, error * scale), basis.from);
  };
  const double tail = (1 - Promise::kChance + kWidening * surplus_) / 2;
  const Time date = at(0.5, prior_.median);
  return {date, std::min(at(tail, prior_.earliest), date),
          std::max(at(1 - tail, prior_.latest), date)};
}

Promise Quoter::promise(OrderNumber number, const Basis& basis) {
  return (open_[number] = {basis.shifts, basis.end, scale_of(basis), quote(basis)}).promise;
}

void Quoter::close(OrderNumber number, std::optional<Time> completion) {
  const auto entry = open_.extract(number);
  if (!entry || !completion) return;
  const OpenPromise& pending = entry.mapped();
  errors_.add(working_time(*pending.shifts, pending.end, *completion) / pending.scale);
  surplus_ += (pending.promise.interval_contains(*completion) ? 1 : 0) - Promise::kChance;
  surplus_ = std::clamp(surplus_, -kMaxSurplus, kMaxSurplus);
}

void Quoter::list(std::vector<LearnedParameter>& learned_parameters) const {
  learned_parameters.push_back({surplus_name_, surplus_});
  errors_.list(learned_parameters);
}

void Quoter::recall(const LearnedParameter& parameter) {
  if (parameter.name == surplus_name_) surplus_ = parameter.value;
  errors_.recall(parameter);
}

}  // namespace takt
