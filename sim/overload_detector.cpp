#include "sim/overload_detector.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "shop/text.h"

namespace takt {
namespace {

constexpr std::int64_t kMinOrders = 20;
constexpr std::size_t kMaxBatches = 128;
/// A peak of listed orders is not an overload if the shop still delivers most of them on time.
constexpr double kTolerablePercentTardy = 25;

}  // namespace

OverloadDetector::OverloadDetector(const Scenario& scenario)
    : scenario_(&scenario),
      least_work_(scenario.plant.stages.size()),
      known_work_(scenario.products.size() + 1) {}

const OverloadDetector::ProductWork& OverloadDetector::work_of(
    const std::shared_ptr<const Product>& product) {
  ProductWork& known =
      known_work_[std::min<std::size_t>(product->id.index(), known_work_.size() - 1)];
  if (known.product == product) return known;
  known.product = product;
  known.operations.clear();
  for (const Part& part : product->parts) {
    for (const Step& step : part.route) {
      if (step.kind != Step::Kind::operation) continue;
      const Operation& operation = part.operations[step.first];
      known.operations.emplace_back(operation.stage, operation.work_range().least.real());
    }
  }
  return known;
}

void OverloadDetector::note_arrival(const Order& order, std::int64_t open) {
  if (arrivals_++ == 0) span_.from = order.arrival;
  span_.to = order.arrival;
  if (order.cancel_at == kNever) {
    for (const auto& [stage, time] : work_of(order.product).operations)
      least_work_[stage.index()] += time;
  }

  if (order.arrival < filled_at_) return;
  if (sampled_ == batch_size_ * std::int64_t{kMaxBatches}) {
    for (std::size_t i = 0; i < kMaxBatches / 2; ++i) {
      open_sums_[i] = open_sums_[2 * i] + open_sums_[2 * i + 1];
    }
    open_sums_.resize(kMaxBatches / 2);
    batch_size_ *= 2;
  }
  if (sampled_++ % batch_size_ == 0) open_sums_.push_back(0);
  open_sums_.back() += static_cast<double>(open);
}

void OverloadDetector::note_completion(Time now) {
  if (filled_at_ == kNever) filled_at_ = now + (now - span_.from);
}

std::string OverloadDetector::overload_reason(const Summary& summary) const {
  const bool is_mostly_on_time = !scenario_->arrivals && summary.with_due_date > 0 &&
                                 summary.unfinished == 0 &&
                                 summary.percent_tardy <= kTolerablePercentTardy;
  if (is_mostly_on_time) return "";
  const std::string stage = overloaded_stage();
  return stage.empty() ? growing_backlog() : stage;
}

std::string OverloadDetector::overloaded_stage() const {
  if (arrivals_ < kMinOrders || span_.length() == Duration()) return "";
  const Plant& plant = scenario_->plant;
  double worst = 1 + 3 / std::sqrt(static_cast<double>(arrivals_));
  std::string reason;
  for (std::size_t i = 0; i < plant.stages.size(); ++i) {
    double capacity = 0;
    for (const MachineId machine : plant.stages[i].machines) {
      capacity += plant.machines[machine.index()].shifts.open_time(span_).real();
    }
    if (capacity == 0 || least_work_[i] <= worst * capacity) continue;
    worst = least_work_[i] / capacity;
    reason =
        fmt::format("Stage {} is given {:.0f}% of the work that it can do while orders arrive.",
                    quote(scenario_->names.stages[StageId(i)]), 100 * worst);
  }
  return reason;
}

std::string OverloadDetector::growing_backlog() const {
  if (sampled_ < kMinOrders) return "";
  std::array<double, 4> means{};
  const auto batches = static_cast<std::size_t>(sampled_ / batch_size_);
  const std::size_t batches_per_quarter = batches / means.size();
  for (std::size_t i = 0; i < batches_per_quarter * means.size(); ++i) {
    means.at(i / batches_per_quarter) += open_sums_[batches % means.size() + i] /
                                         static_cast<double>(batches_per_quarter * batch_size_);
  }
  // A queue at full load varies by about the square root of the number of orders.
  const double noise = 1.5 * std::sqrt(static_cast<double>(sampled_));
  const bool rises = std::ranges::adjacent_find(means, std::greater_equal()) == means.end();
  if (!rises || means.back() - means.front() <= std::max(noise, means.front() / 4)) return "";
  return fmt::format("Open orders kept growing while orders arrived, from about {:.0f} to {:.0f}.",
                     means.front(), means.back());
}

}  // namespace takt
