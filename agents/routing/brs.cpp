#include <algorithm>
#include <array>
#include <utility>

#include "agents/routing/downstream_map.h"
#include "agents/routing/rules.h"
#include "shop/text.h"

namespace takt::routing {
namespace {

/// The basic routing strategy of Weng, Wei and Fujimura (2012), whose equations the comments cite.
///
/// A job's remaining time is its own mean work plus a learned delay. There is one delay for each
/// `DownstreamKey`, so a flow line has one per stage.
class Brs final : public RoutingRule {
 public:
  Brs(ParameterReader& parameters, const StageSettings& stage)
      : additions_(parameters.spec()),
        smooth_(parameters),
        beta_(parameters.time("beta", 5)),
        tracks_demand_(additions_.fdc && !stage.up_to_bottleneck.empty()) {}

  std::size_t choose(const RoutingInput& input) const override {
    // The options for one operation are adjacent, and have the same remaining work.
    OperationIndex operation = kNoOperation;
    Duration beyond;
    return choose_by(input, [&](const Option& option) {
      if (std::exchange(operation, option.operation) != option.operation)
        beyond = time_beyond(*input.job, option.remaining_work, delay(option.remaining_work));
      return option.stay + beyond;
    });
  }

  [[gnu::flatten]] Decision route(const RoutingInput& input) override {
    double backlog = 0;
    for (const Option& option : input.options) backlog += option.backlog.real();
    const Duration queue_time =
        Duration::nearest(backlog / static_cast<double>(input.options.size()));  // eq. 7

    Decision decision;
    if (tracks_demand_ && !input.job->returned) {
      decision.demand_change = queue_time - std::exchange(last_queue_time_, queue_time);  // eq. 8
      on_demand_change(DemandChange{*decision.demand_change});
    }
    const RemainingWork& remaining_work = input.options.front().remaining_work;
    const Duration later_delay = delay(remaining_work);
    const Duration beyond = time_beyond(*input.job, remaining_work, later_delay);
    decision.option = choose_by(input, [&](const Option& option) { return option.stay + beyond; });
    const Option& chosen = input.options[decision.option];
    decision.remaining = chosen.stay + remaining_work.work + later_delay;
    decision.feedback = queue_time + chosen.overhead + later_delay;
    return decision;
  }

  [[gnu::flatten]] void on_feedback(const Feedback& feedback) override {
    if (feedback.operations == 0) return;
    Duration& delay =
        delays_.at({feedback.next, feedback.operations}, initial_delay(feedback.operations));
    delay = smooth_(delay, feedback.delay);  // eq. 6
    delay_per_operation_ = smooth_(delay_per_operation_, feedback.delay / feedback.operations);
  }

  void on_demand_change(const DemandChange& demand) override {  // eq. 9
    demand_ += demand.change;
    for (auto& [key, delay] : delays_) delay += demand.change;
  }

  std::vector<LearnedParameter> learned_parameters() const override {
    std::vector<LearnedParameter> all{{"brs delay an operation", delay_per_operation_.real()},
                                      {"brs demand", demand_.real()},
                                      {"brs queue time", last_queue_time_.real()}};
    for (const auto& [key, delay] : delays_) {
      all.push_back({"brs delay", delay.real(), {}, {}, key.next, key.operations});
    }
    return all;
  }

  void recall(const LearnedParameter& parameter) override {
    const Duration value = Duration::nearest(parameter.value);
    if (parameter.name == "brs delay") delays_.at({parameter.stage, parameter.operations}) = value;
    if (parameter.name == "brs delay an operation") delay_per_operation_ = value;
    if (parameter.name == "brs demand") demand_ = value;
    if (parameter.name == "brs queue time") last_queue_time_ = value;
  }

 private:
  template <typename Remaining>
  std::size_t choose_by(const RoutingInput& input, const Remaining& remaining) const {
    if (additions_.iem && input.job->has_due_date()) return prefer_early(input, remaining);
    return nearest_to_due(input, remaining);  // eq. 5
  }

  /// The expected time from the end of an operation to the end of its order.
  Duration time_beyond(const Job& job, const RemainingWork& remaining_work,
                       Duration later_delay) const {
    const Duration beyond = remaining_work.work + later_delay;
    if (!additions_.ctf || !job.has_due_date()) return beyond;
    return beyond + beta_ * remaining_work.operations;  // eq. 13
  }

  Duration delay(const RemainingWork& remaining_work) const {
    if (remaining_work.operations == 0) return {};
    const Duration* learned = delays_.find({remaining_work.next, remaining_work.operations});
    return learned != nullptr ? *learned : initial_delay(remaining_work.operations);
  }

  /// The delay for a downstream path on which there has been no feedback yet.
  Duration initial_delay(std::uint32_t operations) const {
    return demand_ + delay_per_operation_ * operations;
  }

  /// Eqs. 10 to 12: the nearest early option wins, unless it misses the due date by more than a
  /// factor times the miss of the nearest late one. The factor falls from 2 to 1 along the route.
  template <typename Remaining>
  static std::size_t prefer_early(const RoutingInput& input, const Remaining& remaining) {
    struct Nearest {
      std::size_t option = 0;
      Duration miss = kNever.since_zero();
    };
    Nearest early;
    Nearest late;
    for (std::size_t i = 0; i < input.options.size(); ++i) {
      const Duration miss = input.now + remaining(input.options[i]) - input.job->due;
      Nearest& side = miss < Duration() ? early : late;
      if (miss.abs() < side.miss) side = {i, miss.abs()};
    }
    const double left = input.options[early.option].remaining_work.operations;
    const double all = input.job->part->before.operations + input.job->state.done + 1 + left;
    return early.miss.real() * all <= late.miss.real() * (all + left) ? early.option : late.option;
  }

  Additions additions_;
  Smoothing smooth_;
  Duration beta_;
  bool tracks_demand_;

  DownstreamMap<Duration> delays_;
  Duration delay_per_operation_;
  Duration demand_;
  Duration last_queue_time_;
};

}  // namespace

Additions::Additions(const RuleSpec& spec) {
  struct Addition {
    std::string_view name;
    bool Additions::* flag;
  };
  static constexpr auto kAdditions = std::to_array<Addition>({
      {"fdc", &Additions::fdc},
      {"iem", &Additions::iem},
      {"ctf", &Additions::ctf},
      {"all", &Additions::all},
  });
  const auto words = split(spec.name, '+');
  for (const std::string_view word : std::span(words).subspan(1)) {
    this->*row_named(kAdditions, word, spec, "addition to brs").flag = true;
  }
  if (all) fdc = iem = ctf = true;
}

Rule brs(ParameterReader& parameters, const StageSettings& stage) {
  return std::make_unique<Brs>(parameters, stage);
}

}  // namespace takt::routing
