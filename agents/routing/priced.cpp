#include <algorithm>
#include <cmath>
#include <utility>

#include "agents/routing/congestion_price.h"
#include "agents/routing/lead_time_windows.h"
#include "agents/routing/rules.h"

// Routing that prices machine time; docs/methods.md explains it. Every constant is a ratio, so the
// shop's unit of time makes no difference.

namespace takt::routing {
namespace {

/// Quadratic within `knee`, where later stages can still mend a miss, and linear beyond.
double huber(double miss, double knee) {
  return std::abs(miss) < knee ? miss * miss / (2 * knee) : std::abs(miss) - knee / 2;
}

bool is_just_in_time(const Job& job) {
  return job.has_due_date() && job.early_cost > 0;
}

/// What one option would mean for a job. Times are in microseconds.
struct Offer {
  const Option* option;
  WorkRange later;       ///< the job's own work after it
  LeadTimeWindow ahead;  ///< and the time that this will take
  double price;
  double left;  ///< from the operation's end to the due date

  double stay() const { return option->stay.real(); }
  double work_ahead() const { return option->forecast->ahead.real(); }
  double work_overtaken() const { return (option->backlog - option->forecast->ahead).real(); }
  std::uint32_t operations() const { return option->remaining_work.operations; }
};

/// A job's prices for a miss, over those usual at this stage.
struct Weights {
  double early = 1;
  double late = 1;

  double of(double lateness) const { return lateness > 0 ? late : early; }
};

/// Where early is free.
double cost_in_haste(const Offer& offer, Weights weights, const CongestionPrice& prices) {
  constexpr double kPrice = 0.1;
  constexpr double kWork = 0.2;  // a longer route loads the whole shop, whichever machine starts it
  constexpr double kOvertaking = 0.6;
  constexpr double kScarcity = 0.3;  // an operation that few machines can do will wait longer
  return std::sqrt(weights.late) * (offer.stay() + offer.ahead.min_lead_time) +
         kPrice * offer.price + kWork * prices.price(offer.option->time + offer.later.least) +
         kOvertaking * offer.work_overtaken() + kScarcity * prices.backlog() * offer.later.scarcity;
}

/// Where the last operation will wait for the due date, so that only lateness is a risk before it.
double cost_with_hold(const Offer& offer, Weights weights) {
  constexpr double kMargin = 0.3;  // of the window
  constexpr double kStay = 0.5;
  constexpr double kPrice = 0.5;
  constexpr double kLastPrice = 0.06;
  if (offer.operations() == 0)
    return weights.late * offer.option->forecast->added_deviation.real() + kLastPrice * offer.price;
  const double width = offer.ahead.width();
  const double risk = std::max(offer.ahead.min_lead_time + kMargin * width - offer.left, 0.0);
  return weights.late * huber(risk, width / 4) + kStay * offer.stay() + kPrice * offer.price;
}

double cost_just_in_time(const Offer& offer, Weights weights, const Job& job) {
  constexpr double kOvertaken = 0.2;  // of the work ahead, as more urgent jobs will come
  constexpr double kOvertaking = 0.25;
  constexpr double kLastPrice = 0.04;
  constexpr double kFirstPrice = 0.4;
  constexpr double kOperationsAtHalfPrice = 5;
  constexpr int kOperationsForSiblings = 3;
  constexpr double kLookAhead = 0.9;
  const double caution = (weights.late - weights.early) / (weights.late + weights.early);
  const Part& part = *job.part;
  // An assembly waits for its latest part, so each aims early.
  const Duration for_siblings = part.operations[offer.option->operation].mean_time *
                                (part.is_root() ? 0 : kOperationsForSiblings);
  const double aim =
      offer.ahead.min_lead_time + (0.5 + caution / 4) * offer.ahead.width() + for_siblings.real();
  const double miss = aim - offer.left + kOvertaken * offer.work_ahead();
  double loss = weights.of(miss) * huber(miss, offer.ahead.width() / 2);

  // One operation has few machines to hit the date with, so aim at one of their times.
  if (offer.operations() == 1 && part.is_plain() && part.is_root()) {
    double nearest = HUGE_VAL;
    for (const MachineTime& last : part.operations.back().times) {
      const double lateness = last.time.real() - offer.left;
      nearest = std::min(nearest, weights.of(lateness) * std::abs(lateness));
    }
    loss += kLookAhead * (nearest - loss);
  }
  const double way_to_go = offer.operations() / (offer.operations() + kOperationsAtHalfPrice);
  return loss + (kLastPrice + way_to_go * (kFirstPrice - kLastPrice)) * offer.price +
         kOvertaking * offer.work_overtaken();
}

class Priced : public RoutingRule {
 public:
  explicit Priced(ParameterReader& parameters) : holds_(read_hold(parameters)) {}

  Urgency urgency(const Job& job, OperationIndex operation,
                  const RemainingWork& remaining_work) const override {
    const LeadTimeWindow ahead = window_after(job, operation, remaining_work);
    const Duration own = job.part->operations[operation].mean_time;
    const double weight = weights_of(job).late;
    const Duration head_start = weight == 1 ? Duration() : own.scaled(2 * std::log(weight));
    if (is_just_in_time(job)) {
      return {job.due - head_start -
                  Duration::nearest(ahead.min_lead_time + (holds_ ? ahead.width() / 2 : 0)),
              holds_ && remaining_work.operations == 0};
    }
    // Small orders first, their parts abreast; but none so late that it misses its due date.
    constexpr double kTrustInWindow = 0.7;
    const Time in_turn = job.arrival + job.part->order_work * 2 + own - remaining_work.work;
    return {std::min(in_turn, job.due - Duration::nearest(kTrustInWindow *
                                                          (ahead.min_lead_time + own.real()))) -
            head_start};
  }

  std::size_t choose(const RoutingInput& input) const override {
    return choose(input, CongestionPrice(input.options));
  }

  Decision route(const RoutingInput& input) override {
    const Job& job = *input.job;
    const CongestionPrice prices(input.options);
    learn(input, prices);
    const std::size_t best = choose(input, prices);
    const Option& chosen = input.options[best];
    const LeadTimeWindow ahead = window_after(job, job.operation, chosen.remaining_work);
    Duration left = Duration::nearest(ahead.min_lead_time);
    if (is_just_in_time(job)) {
      const Duration until_due = job.due - input.now - chosen.stay;
      left = std::max(
          left, holds_ ? until_due : std::min(until_due, Duration::nearest(ahead.max_lead_time)));
    }
    const LeadTimeWindow later =
        windows_.delays({chosen.remaining_work.next, chosen.remaining_work.operations});
    return {.option = best,
            .remaining = chosen.stay + left,
            .feedback = Duration::nearest(here_.min_lead_time + later.min_lead_time),
            .max_delay = Duration::nearest(here_.max_lead_time + later.max_lead_time)};
  }

  void on_feedback(const Feedback& feedback) override { windows_.on_feedback(feedback); }

  std::vector<LearnedParameter> learned_parameters() const override {
    std::vector<LearnedParameter> all{{"hurried stay", here_.min_lead_time},
                                      {"dawdling stay", here_.max_lead_time},
                                      {"usual cost", usual_cost_}};
    windows_.list(all);
    return all;
  }

  void recall(const LearnedParameter& parameter) override {
    if (parameter.name == "hurried stay") here_.min_lead_time = parameter.value;
    if (parameter.name == "dawdling stay") here_.max_lead_time = parameter.value;
    if (parameter.name == "usual cost") usual_cost_ = parameter.value;
    windows_.recall(parameter);
  }

 private:
  static constexpr double kRate = 0.02;

  LeadTimeWindow window_after(const Job& job, OperationIndex operation,
                              const RemainingWork& remaining_work) const {
    return windows_.ahead(*job.part, job.state.work_range_after(*job.part, operation),
                          {remaining_work.next, remaining_work.operations});
  }

  Weights weights_of(const Job& job) const {
    constexpr double kWidest = 16;
    if (usual_cost_ == 0) return {};
    return {std::clamp(job.early_cost / usual_cost_, 1 / kWidest, kWidest),
            std::clamp(job.late_cost / usual_cost_, 1 / kWidest, kWidest)};
  }

  std::size_t choose(const RoutingInput& input, const CongestionPrice& prices) const {
    const Job& job = *input.job;
    const Weights weights = weights_of(job);
    OperationIndex operation = kNoOperation;
    Offer offer{};
    return cheapest(input.options, [&](const Option& option) {
      if (std::exchange(operation, option.operation) != option.operation) {
        offer.later = job.state.work_range_after(*job.part, operation);
        offer.ahead = windows_.ahead(
            *job.part, offer.later, {option.remaining_work.next, option.remaining_work.operations});
      }
      offer.option = &option;
      offer.price = prices.price(option) + prices.price(offer.later.least);
      if (!is_just_in_time(job)) return cost_in_haste(offer, weights, prices);
      offer.left = (job.due - input.now - option.stay).real();
      return holds_ ? cost_with_hold(offer, weights) : cost_just_in_time(offer, weights, job);
    });
  }

  /// Where machines are dear, a job can neither hurry nor dawdle much, so the window narrows.
  void learn(const RoutingInput& input, const CongestionPrice& prices) {
    constexpr double kPrice = 3;
    const auto stay_if = [&](double haste) {
      const auto cost = [&](const Option& option) {
        return haste * option.stay.real() + kPrice * prices.price(option);
      };
      return input.options[cheapest(input.options, cost)].stay;
    };
    const Job& job = *input.job;
    const WorkRange own = job.current_operation().work_range();
    here_.approach({(stay_if(1) - own.least).real(), (stay_if(-1) - own.most).real()}, kRate);
    usual_cost_ +=
        (usual_cost_ == 0 ? 1 : kRate) * (std::max(job.early_cost, job.late_cost) - usual_cost_);
  }

  bool holds_;
  LeadTimeWindow
      here_;  ///< a stay at this stage, less the job's least time here, and less its most
  LeadTimeWindows windows_;
  double usual_cost_ = 0;
};

}  // namespace

Rule priced(ParameterReader& parameters, const StageSettings& /*stage*/) {
  return std::make_unique<Priced>(parameters);
}

}  // namespace takt::routing
