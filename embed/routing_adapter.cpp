#include <utility>

#include "embed/run_context.h"

namespace takt::embed {
namespace {

class RoutingFunction final : public RoutingRule {
 public:
  RoutingFunction(SuppliedRouting rule, RunContextPtr context, StageId stage)
      : rule_(std::move(rule)), context_(std::move(context)), stage_(stage) {}

  std::size_t choose(const RoutingInput& input) const override { return ask(input, true).option; }
  Decision route(const RoutingInput& input) override { return ask(input, false); }

  /// Only a choice can depend on what the rule has learned, so the feedback waits for the next one.
  void on_feedback(const Feedback& feedback) override { feedback_.push_back(feedback); }

 private:
  Decision ask(const RoutingInput& input, bool chooses_operation) const {
    RoutingChoice choice{context_->jobs.at(input.job->key), stage_, input.now, chooses_operation};
    choice.feedback = std::exchange(feedback_, {});
    choice.options.reserve(input.options.size());
    for (const Option& option : input.options) {
      RoutingOption& copy = choice.options.emplace_back(RoutingOption{choice.job, option});
      copy.option.forecast = nullptr;
      if (rule_.needs_forecasts) copy.forecast = *option.forecast;
    }
    if (!function_) function_ = rule_.make();
    return function_(std::move(choice));
  }

  SuppliedRouting rule_;
  RunContextPtr context_;
  StageId stage_;
  mutable SuppliedRouting::Function function_;
  mutable std::vector<Feedback> feedback_;
};

class RoutingAdapter final : public CustomRouting {
 public:
  RoutingAdapter(SuppliedRouting rule, RunContextPtr context)
      : rule_(std::move(rule)), context_(std::move(context)) {
    routing_traits(substitute());
  }

  RuleSpec substitute() const override { return {rule_.substitute, {}, {"substitute"}}; }
  RoutingTraits traits() const override {
    return {rule_.needs_forecasts ? Basis::forecasts : Basis::times};
  }
  std::unique_ptr<RoutingRule> make(const StageSettings& settings) const override {
    return std::make_unique<RoutingFunction>(rule_, context_, settings.id);
  }

 private:
  SuppliedRouting rule_;
  RunContextPtr context_;
};

}  // namespace

std::shared_ptr<const CustomRule> adapt(SuppliedRouting rule, RunContextPtr context) {
  return std::make_shared<RoutingAdapter>(std::move(rule), std::move(context));
}

}  // namespace takt::embed
