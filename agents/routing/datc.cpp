#include <map>

#include "agents/routing/rules.h"

namespace takt::routing {
namespace {

/// Distributed arrival time control (Prabhu 2003), as in Weng, Wei and Fujimura's eqs. 18 and 19:
/// the forecast is corrected by the mean lateness of the product's finished orders.
class Datc : public RoutingRule {
 public:
  std::size_t choose(const RoutingInput& input) const override {
    const Duration lateness = correction(*input.job);
    return nearest_to_due(input, [&](const Option& option) {
      return option.stay + option.remaining_work.work + lateness;
    });
  }

  Decision route(const RoutingInput& input) override {
    const std::size_t best = choose(input);
    const Option& chosen = input.options[best];
    return {best, chosen.stay + chosen.remaining_work.work + correction(*input.job)};
  }

  void on_lateness(const Lateness& lateness) override {
    corrections_[lateness.product] = lateness.mean;
  }

  std::vector<LearnedParameter> learned_parameters() const override {
    std::vector<LearnedParameter> all;
    all.reserve(corrections_.size());
    for (const auto& [product, mean] : corrections_)
      all.push_back({"lateness", mean.real(), product});
    return all;
  }

  void recall(const LearnedParameter& parameter) override {
    if (parameter.name == "lateness")
      corrections_[parameter.product] = Duration::nearest(parameter.value);
  }

 private:
  Duration correction(const Job& job) const {
    const auto found = corrections_.find(job.product);
    return found == corrections_.end() ? Duration() : found->second;
  }

  std::map<ProductId, Duration> corrections_;
};

}  // namespace

Rule datc(ParameterReader& /*parameters*/, const StageSettings& /*stage*/) {
  return std::make_unique<Datc>();
}

}  // namespace takt::routing
