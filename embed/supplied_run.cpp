#include "embed/supplied_run.h"

#include <utility>

#include "embed/run_context.h"

namespace takt::embed {
namespace {

/// Wraps the coordinator, and notes the orders that it is given and that it closes.
class WatchedCoordinator final : public Agent {
 public:
  WatchedCoordinator(std::unique_ptr<Agent> coordinator, RunContext& context,
                     RunningObjective* objective)
      : coordinator_(std::move(coordinator)), context_(&context), objective_(objective) {}

  void handle(Address from, Message& message, Turn& turn) override {
    if (const auto* placed = std::get_if<PlaceOrder>(&message)) note(placed->order);
    if (objective_ == nullptr) {
      coordinator_->handle(from, message, turn);
      return;
    }
    Turn diverted = turn.diverted(letters_);
    coordinator_->handle(from, message, diverted);
    for (Letter& letter : letters_) {
      if (const auto* closed = std::get_if<Closed>(&letter.message))
        objective_->close(closed->order, closed->cancelled, turn.now());
      turn.send(letter.to, std::move(letter.message));
    }
    letters_.clear();
  }

 private:
  void note(const std::shared_ptr<const Order>& order) {
    for (PartIndex part = 0; part < order->product->parts.size(); ++part) {
      context_->jobs[job_key(order->id, part)] =
          std::make_shared<KnownJob>(KnownJob{context_->scenario, order, part});
    }
    if (objective_ != nullptr) objective_->open(order);
  }

  std::unique_ptr<Agent> coordinator_;
  RunContext* context_;
  RunningObjective* objective_;
  std::vector<Letter> letters_;
};

/// The usual agents in this process, made so that `context` stays up to date.
class WatchedBackend final : public AgentBackend {
 public:
  WatchedBackend(const std::vector<AgentSettings>& all, RunContext& context,
                 RunningObjective* objective) {
    context.stages_keep_queues =
        routing_traits(rules_of(all.front()).policy.routing).basis == Basis::idleness;
    for (const AgentSettings& settings : all) {
      context.constructing = address_of(settings);
      std::unique_ptr<Agent>& made = agents_.emplace_back(make_agent(settings));
      if (context.constructing == Address::coordinator())
        made = std::make_unique<WatchedCoordinator>(std::move(made), context, objective);
    }
  }

  Agent& agent(std::size_t index) override { return *agents_.at(index); }
  void finish_round(Clocks /*clocks*/, Effects& /*effects*/) override {}
  int processes() const override { return 0; }

 private:
  std::vector<std::unique_ptr<Agent>> agents_;
};

template <typename Rule>
void replace_rule(RuleSpec& spec, std::optional<Rule>& rule, const RunContextPtr& context) {
  if (!rule) return;
  spec.name = rule->name;
  ParameterReader(spec, context->scenario->unit).finish();  // A function takes no parameters.
  spec.custom = adapt(std::move(*rule), context);
}

}  // namespace

RunResult simulate_with(const std::shared_ptr<const Scenario>& scenario, SuppliedRules rules,
                        RunOptions options, const Simulator& simulator,
                        RunningObjective* objective) {
  const auto run = [&](const Scenario& shop) {
    return simulator ? simulator(shop, options) : simulate(shop, options);
  };
  if (rules.empty() && objective == nullptr) return run(*scenario);
  const auto context = std::make_shared<RunContext>(RunContext{scenario});
  Scenario changed = *scenario;
  replace_rule(changed.policy.routing, rules.routing, context);
  replace_rule(changed.policy.dispatch, rules.dispatch, context);
  replace_rule(changed.policy.release, rules.release, context);
  options.make_backend = [&](const std::vector<AgentSettings>& settings, const Names& /*names*/) {
    return std::make_unique<WatchedBackend>(settings, *context, objective);
  };
  RunResult result = run(changed);
  Policy& used = result.summary.policy;
  for (RuleSpec* rule : {&used.routing, &used.dispatch, &used.release}) rule->custom.reset();
  return result;
}

}  // namespace takt::embed
