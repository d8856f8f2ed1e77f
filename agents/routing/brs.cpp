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
/// way on, which on a flow line is one a stage.
class Brs : public RoutingRule {
 public:
  Brs(ParameterReader& parameters, const StageSettings& stage)
      : additions_(parameters.choice()),
        smooth_(parameters),
        beta_(parameters.time("beta", 5)),
        watches_demand_(additions_.fdc && !stage.up_to_bottleneck.empty()) {}

  std::size_t choose(const Question& question) const override {
    // Options for one operation come together, and share what lies beyond it.
    OperationIndex operation = kNoOperation;
    Duration beyond;
    const auto remaining = [&](const Option& option) {
      if (std::exchange(operation, option.operation) != option.operation) {
        beyond = option.prospect.work + delay(option.prospect);
        if (additions_.ctf && question.job->has_due_date()) {
          beyond += beta_ * option.prospect.operations;  // eq. 13
        }
      }
      return option.stay + beyond;
    };
    if (additions_.iem && question.job->has_due_date()) return lean_early(question, remaining);
    return nearest_to_due(question, remaining);  // eq. 5
  }

  Decision route(const Question& question) override {
    double backlog = 0;
    for (const Option& option : question.options) backlog += option.backlog.real();
    const Duration queue_time =
        Duration::nearest(backlog / static_cast<double>(question.options.size()));  // eq. 7

    Decision decision;
    if (watches_demand_ && !question.job->returned) {
      decision.demand_change = queue_time - std::exchange(last_queue_time_, queue_time);  // eq. 8
      hear(DemandChange{*decision.demand_change});
    }
    decision.option = choose(question);
    const Option& chosen = question.options[decision.option];
    const Duration later_delay = delay(chosen.prospect);
    decision.remaining = chosen.stay + chosen.prospect.work + later_delay;
    decision.feedback = queue_time + chosen.overhead + later_delay;
    return decision;
  }

  void hear(const Feedback& feedback) override {
    if (feedback.operations == 0) return;
    Duration& delay =
        delays_.at({feedback.next, feedback.operations}, first_guess(feedback.operations));
    delay = smooth_(delay, feedback.delay);  // eq. 6
    delay_an_operation_ = smooth_(delay_an_operation_, feedback.delay / feedback.operations);
  }

  void hear(const DemandChange& demand) override {  // eq. 9
    demand_ += demand.change;
    for (auto& [key, delay] : delays_) delay += demand.change;
  }

  std::vector<Lesson> lessons() const override {
    std::vector<Lesson> all{{"brs delay an operation", delay_an_operation_.real()},
                            {"brs demand", demand_.real()},
                            {"brs queue time", last_queue_time_.real()}};
    for (const auto& [key, delay] : delays_) {
      all.push_back({"brs delay", delay.real(), {}, {}, key.next, key.operations});
    }
    return all;
  }

  void recall(const Lesson& lesson) override {
    const Duration value = Duration::nearest(lesson.value);
    if (lesson.name == "brs delay") delays_.at({lesson.stage, lesson.operations}) = value;
    if (lesson.name == "brs delay an operation") delay_an_operation_ = value;
    if (lesson.name == "brs demand") demand_ = value;
    if (lesson.name == "brs queue time") last_queue_time_ = value;
  }

 private:
  Duration delay(const Prospect& prospect) const {
    if (prospect.operations == 0) return {};
    const Duration* learned = delays_.find({prospect.next, prospect.operations});
    return learned != nullptr ? *learned : first_guess(prospect.operations);
  }

  /// For a way on that no job has yet taken from here.
  Duration first_guess(std::uint32_t operations) const {
    return demand_ + delay_an_operation_ * operations;
  }

  /// Eqs. 10 to 12: the nearest early option wins unless it misses by much more than the nearest
  /// late one. "Much" shrinks from twice to once as the job nears its end.
  template <typename Remaining>
  static std::size_t lean_early(const Question& question, const Remaining& remaining) {
    struct Nearest {
      std::size_t option = 0;
      Duration miss = kNever.since_zero();
    };
    Nearest early;
    Nearest late;
    for (std::size_t i = 0; i < question.options.size(); ++i) {
      const Duration miss = question.now + remaining(question.options[i]) - question.job->due;
      Nearest& side = miss < Duration() ? early : late;
      if (miss.abs() < side.miss) side = {i, miss.abs()};
    }
    const double left = question.options[early.option].prospect.operations;
    const double all = question.job->part->before.operations + question.job->state.done + 1 + left;
    return early.miss.real() * all <= late.miss.real() * (all + left) ? early.option : late.option;
  }

  Additions additions_;
  Smoothing smooth_;
  Duration beta_;
  bool watches_demand_;

  ByWayOn<Duration> delays_;
  Duration delay_an_operation_;
  Duration demand_;
  Duration last_queue_time_;
};

}  // namespace

Additions::Additions(const Choice& choice) {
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
  const auto words = split(choice.name, '+');
  for (const std::string_view word : std::span(words).subspan(1)) {
    this->*row_named(kAdditions, word, choice, "addition to brs").flag = true;
  }
  if (all) fdc = iem = ctf = true;
}

Rule brs(ParameterReader& parameters, const StageSettings& stage) {
  return std::make_unique<Brs>(parameters, stage);
}

}  // namespace takt::routing
