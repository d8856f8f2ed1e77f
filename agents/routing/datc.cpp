#include <map>

#include "agents/routing/rules.h"

namespace takt::routing {
namespace {

/// Distributed arrival time control (Prabhu 2003), as in Weng, Wei and Fujimura's eqs. 18 and 19:
/// the forecast is corrected by the mean lateness of the product's finished orders.
class Datc : public RoutingRule {
 public:
  std::size_t choose(const Question& question) const override {
    const Duration lateness = correction(*question.job);
    return nearest_to_due(question, [&](const Option& option) {
      return option.stay + option.prospect.work + lateness;
    });
  }

  Decision route(const Question& question) override {
    const std::size_t best = choose(question);
    const Option& chosen = question.options[best];
    return {best, chosen.stay + chosen.prospect.work + correction(*question.job)};
  }

  void hear(const Lateness& lateness) override { corrections_[lateness.product] = lateness.mean; }

  std::vector<Lesson> lessons() const override {
    std::vector<Lesson> all;
    all.reserve(corrections_.size());
    for (const auto& [product, mean] : corrections_)
      all.push_back({"lateness", mean.real(), product});
    return all;
  }

  void recall(const Lesson& lesson) override {
    if (lesson.name == "lateness") corrections_[lesson.product] = Duration::nearest(lesson.value);
  }

 private:
  Duration correction(const Job& job) const {
    const auto heard = corrections_.find(job.product);
    return heard == corrections_.end() ? Duration() : heard->second;
  }

  std::map<ProductId, Duration> corrections_;
};

}  // namespace

Rule datc(ParameterReader& /*parameters*/, const StageSettings& /*stage*/) {
  return std::make_unique<Datc>();
}

}  // namespace takt::routing
