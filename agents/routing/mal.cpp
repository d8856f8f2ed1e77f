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

  std::size_t choose(const RoutingInput& input) const override {
    return nearest_to_due(input,
                          [&](const Option& option) { return remaining(*input.job, option); });
  }

  Decision route(const RoutingInput& input) override {
    const std::size_t best = choose(input);
    const Option& chosen = input.options[best];
    const Duration forecast = remaining(*input.job, chosen);
    return {best, forecast,
            forecast - input.job->current_operation().mean_time - chosen.remaining_work.work};
  }

  void on_feedback(const Feedback& feedback) override {
    Duration& delay = delays_[{feedback.product, feedback.machine, feedback.operations}];
    delay = smooth_(delay, feedback.delay);
  }

  std::vector<LearnedParameter> learned_parameters() const override {
    std::vector<LearnedParameter> all;
    for (const auto& [key, delay] : delays_) {
      const auto& [product, machine, operations] = key;
      all.push_back({"mal delay", delay.real(), product, machine, {}, operations});
    }
    return all;
  }

  void recall(const LearnedParameter& parameter) override {
    if (parameter.name != "mal delay") return;
    delays_[{parameter.product, parameter.machine, parameter.operations}] =
        Duration::nearest(parameter.value);
  }

 private:
  Duration remaining(const Job& job, const Option& option) const {
    const auto learned =
        delays_.find({job.product, option.machine, option.remaining_work.operations});
    return option.stay + option.remaining_work.work +
           (learned == delays_.end() ? Duration() : learned->second);
  }

  Smoothing smooth_;
  /// The number of operations left distinguishes two visits to the same machine.
  std::map<std::tuple<ProductId, MachineId, std::uint32_t>, Duration> delays_;
};

}  // namespace

Rule mal(ParameterReader& parameters, const StageSettings& /*stage*/) {
  return std::make_unique<Mal>(parameters);
}

}  // namespace takt::routing
