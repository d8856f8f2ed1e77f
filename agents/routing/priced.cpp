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

/// The Huber loss: quadratic within `knee`, where later stages can still correct a miss, and linear
/// beyond it.
double huber(double miss, double knee) {
  return std::abs(miss) < knee ? miss * miss / (2 * knee) : std::abs(miss) - knee / 2;
}

bool is_just_in_time(const Job& job) {
  return job.has_due_date() && job.early_cost > 0;
}

/// What one option would mean for a job. Times are in microseconds.
struct Evaluation {
  const Option* option;
  WorkBounds later;      ///< The job's own work after this operation.
  LeadTimeWindow ahead;  ///< The lead time after this operation.
  double price;
  double left;      ///< The time from the operation's end to the due date.
  double scarcity;  ///< That of the `later` work, if the cost depends on it.

  double stay() const { return option->stay.real(); }
  double work_ahead() const { return option->forecast->ahead.real(); }
  double work_overtaken() const { return (option->backlog - option->forecast->ahead).real(); }
  std::uint32_t operations() const { return option->remaining_work.operations; }
};

/// A job's early and late costs, relative to the usual cost at this stage.
struct Weights {
  double early = 1;
  double late = 1;

  double of(double lateness) const { return lateness > 0 ? late : early; }
};

/// The cost for a job that has no due date or no early cost, and so should end as soon as possible.
double cost_for_earliest_end(const Evaluation& evaluation, Weights weights,
                             const CongestionPrice& prices) {
  constexpr double kPrice = 0.1;
  // A longer route loads the whole shop, whichever machine starts it.
  constexpr double kWork = 0.2;
  constexpr double kOvertaking = 0.6;
  constexpr double kScarcity = 0.3;  // An operation that few machines can do will wait longer.
  return std::sqrt(weights.late) * (evaluation.stay() + evaluation.ahead.min_lead_time) +
         kPrice * evaluation.price +
         kWork * prices.price(evaluation.option->time + evaluation.later.least) +
         kOvertaking * evaluation.work_overtaken() +
         kScarcity * prices.backlog() * evaluation.scarcity;
}

/// The cost under `hold`. The last operation will wait for the due date, so the only risk before it
/// is lateness.
double cost_with_hold(const Evaluation& evaluation, Weights weights) {
  constexpr double kMargin = 0.3;  // A share of the window's width.
  constexpr double kStay = 0.5;
  constexpr double kPrice = 0.5;
  constexpr double kLastPrice = 0.06;
  if (evaluation.operations() == 0)
    return weights.late * evaluation.option->forecast->added_deviation.real() +
           kLastPrice * evaluation.price;
  const double width = evaluation.ahead.width();
  const double risk =
      std::max(evaluation.ahead.min_lead_time + kMargin * width - evaluation.left, 0.0);
  return weights.late * huber(risk, width / 4) + kStay * evaluation.stay() +
         kPrice * evaluation.price;
}

double cost_just_in_time(const Evaluation& evaluation, Weights weights, const Job& job) {
  constexpr double kOvertaken = 0.2;  // A share of the work ahead, as more urgent jobs will come.
  constexpr double kOvertaking = 0.25;
  constexpr double kLastPrice = 0.04;
  constexpr double kFirstPrice = 0.4;
  constexpr double kOperationsAtHalfPrice = 5;
  constexpr int kOperationsForSiblings = 3;
  constexpr double kLookAhead = 0.9;
  const double caution = (weights.late - weights.early) / (weights.late + weights.early);
  const Part& part = *job.part;
  // An assembly waits for its latest part, so each aims early.
  const Duration for_siblings = part.operations[evaluation.option->operation].mean_time *
                                (part.is_root() ? 0 : kOperationsForSiblings);
  const double aim = evaluation.ahead.min_lead_time +
                     (0.5 + caution / 4) * evaluation.ahead.width() + for_siblings.real();
  const double miss = aim - evaluation.left + kOvertaken * evaluation.work_ahead();
  double loss = weights.of(miss) * huber(miss, evaluation.ahead.width() / 2);

  // The last operation can take only the time of one of its machines, so aim to leave exactly one
  // of those times.
  if (evaluation.operations() == 1 && part.is_plain() && part.is_root()) {
    double nearest = HUGE_VAL;
    for (const MachineTime& last : part.operations.back().times) {
      const double lateness = last.time.real() - evaluation.left;
      nearest = std::min(nearest, weights.of(lateness) * std::abs(lateness));
    }
    loss += kLookAhead * (nearest - loss);
  }
  const double share_left =
      evaluation.operations() / (evaluation.operations() + kOperationsAtHalfPrice);
  return loss + (kLastPrice + share_left * (kFirstPrice - kLastPrice)) * evaluation.price +
         kOvertaking * evaluation.work_overtaken();
}

class Priced : public RoutingRule {
 public:
  explicit Priced(ParameterReader& parameters) : has_hold_(read_hold(parameters)) {}

  Urgency urgency(const Job& job, OperationIndex operation,
                  const RemainingWork& remaining_work) const override {
    const LeadTimeWindow ahead = window_after(job, operation, remaining_work);
    const Duration own = job.part->operations[operation].mean_time;
    const double weight = weights_of(job).late;
    const Duration head_start = weight == 1 ? Duration() : own.scaled(2 * std::log(weight));
    if (is_just_in_time(job)) {
      return {job.due - head_start -
                  Duration::nearest(ahead.min_lead_time + (has_hold_ ? ahead.width() / 2 : 0)),
              has_hold_ && remaining_work.operations == 0};
    }
    // Small orders go first, and the parts of an order advance together. But no job starts so late
    // that it misses its due date.
    constexpr double kTrustInWindow = 0.7;
    const Time by_order_size = job.arrival + job.part->order_work * 2 + own - remaining_work.work;
    return {
        std::min(by_order_size,
                 job.due - Duration::nearest(kTrustInWindow * (ahead.min_lead_time + own.real()))) -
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
      left =
          std::max(left, has_hold_ ? until_due
                                   : std::min(until_due, Duration::nearest(ahead.max_lead_time)));
    }
    const LeadTimeWindow later =
        windows_.delays({chosen.remaining_work.next, chosen.remaining_work.operations});
    return {.option = best,
            .remaining = chosen.stay + left,
            .feedback = Duration::nearest(own_delay_.min_lead_time + later.min_lead_time),
            .max_delay = Duration::nearest(own_delay_.max_lead_time + later.max_lead_time)};
  }

  void on_feedback(const Feedback& feedback) override { windows_.on_feedback(feedback); }

  std::vector<LearnedParameter> learned_parameters() const override {
    std::vector<LearnedParameter> all{{"hurried stay", own_delay_.min_lead_time},
                                      {"dawdling stay", own_delay_.max_lead_time},
                                      {"usual cost", usual_cost_}};
    windows_.list(all);
    return all;
  }

  void recall(const LearnedParameter& parameter) override {
    if (parameter.name == "hurried stay") own_delay_.min_lead_time = parameter.value;
    if (parameter.name == "dawdling stay") own_delay_.max_lead_time = parameter.value;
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
    constexpr double kMaxWeight = 16;
    if (usual_cost_ == 0) return {};
    return {std::clamp(job.early_cost / usual_cost_, 1 / kMaxWeight, kMaxWeight),
            std::clamp(job.late_cost / usual_cost_, 1 / kMaxWeight, kMaxWeight)};
  }

  std::size_t choose(const RoutingInput& input, const CongestionPrice& prices) const {
    const Job& job = *input.job;
    const Weights weights = weights_of(job);
    OperationIndex operation = kNoOperation;
    Evaluation evaluation{};
    return cheapest(input.options, [&](const Option& option) {
      if (std::exchange(operation, option.operation) != option.operation) {
        evaluation.later = job.state.work_range_after(*job.part, operation);
        if (!is_just_in_time(job) && prices.backlog() != 0)
          evaluation.scarcity = job.state.scarcity_after(*job.part, operation);
        evaluation.ahead =
            windows_.ahead(*job.part, evaluation.later,
                           {option.remaining_work.next, option.remaining_work.operations});
      }
      evaluation.option = &option;
      evaluation.price = prices.price(option) + prices.price(evaluation.later.least);
      if (!is_just_in_time(job)) return cost_for_earliest_end(evaluation, weights, prices);
      evaluation.left = (job.due - input.now - option.stay).real();
      return has_hold_ ? cost_with_hold(evaluation, weights)
                       : cost_just_in_time(evaluation, weights, job);
    });
  }

  /// Where machine time is expensive, the price limits the choice of machines, so the window
  /// narrows.
  void learn(const RoutingInput& input, const CongestionPrice& prices) {
    constexpr double kPrice = 3;
    const auto stay_if = [&](double stay_weight) {
      const auto cost = [&](const Option& option) {
        return stay_weight * option.stay.real() + kPrice * prices.price(option);
      };
      return input.options[cheapest(input.options, cost)].stay;
    };
    const Job& job = *input.job;
    const WorkRange own = job.current_operation().work_range();
    own_delay_.approach({(stay_if(1) - own.least).real(), (stay_if(-1) - own.most).real()}, kRate);
    usual_cost_ +=
        (usual_cost_ == 0 ? 1 : kRate) * (std::max(job.early_cost, job.late_cost) - usual_cost_);
  }

  bool has_hold_;
  /// The shortest stay at this stage minus the job's least time here, and the longest stay minus
  /// its greatest time here.
  LeadTimeWindow own_delay_;
  LeadTimeWindows windows_;
  double usual_cost_ = 0;
};

}  // namespace

Rule priced(ParameterReader& parameters, const StageSettings& /*stage*/) {
  return std::make_unique<Priced>(parameters);
}

}  // namespace takt::routing
