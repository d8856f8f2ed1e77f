#include <map>
#include <tuple>

#include "agents/routing/rules.h"

namespace takt::routing {
namespace {

/// Multi-agent learning (Brauer and Weiss 1998), aimed at the due date as in Weng, Wei and
/// Fujimura's eqs. 16 and 17. It learns the time that remains after each machine, for each product,
/// as a delay on top of the job's mean work.
class Mal : public RoutingRule {
 public:
  explicit Mal(ParameterReader& parameters) : smooth_(parameters) {}

  std::size_t choose(const Question& question) const override {
    return nearest_to_due(question,
                          [&](const Option& option) { return remaining(*question.job, option); });
  }

  Decision route(const Question& question) override {
    const std::size_t best = choose(question);
    const Option& chosen = question.options[best];
    const Duration forecast = remaining(*question.job, chosen);
    return {best, forecast, forecast - question.job->in_hand().mean_time - chosen.prospect.work};
  }

  void hear(const Feedback& feedback) override {
    Duration& delay = delays_[{feedback.product, feedback.machine, feedback.operations}];
    delay = smooth_(delay, feedback.delay);
  }

  std::vector<Lesson> lessons() const override {
    std::vector<Lesson> all;
    for (const auto& [key, delay] : delays_) {
      const auto& [product, machine, operations] = key;
      all.push_back({"mal delay", delay.real(), product, machine, {}, operations});
    }
    return all;
  }

  void recall(const Lesson& lesson) override {
    if (lesson.name != "mal delay") return;
    delays_[{lesson.product, lesson.machine, lesson.operations}] = Duration::nearest(lesson.value);
  }

 private:
  Duration remaining(const Job& job, const Option& option) const {
    const auto learned = delays_.find({job.product, option.machine, option.prospect.operations});
    return option.stay + option.prospect.work +
           (learned == delays_.end() ? Duration() : learned->second);
  }

  Smoothing smooth_;
  /// The number of operations left tells one visit to a machine from another.
  std::map<std::tuple<ProductId, MachineId, std::uint32_t>, Duration> delays_;
};

}  // namespace

Rule mal(ParameterReader& parameters, const StageSettings& /*stage*/) {
  return std::make_unique<Mal>(parameters);
}

}  // namespace takt::routing
