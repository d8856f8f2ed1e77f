#include <utility>

#include "formats/scenario/sections.h"
#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace {

void read_service(const DocumentNode& node, Policy& policy) {
  constexpr double kMinService = 0.5;
  constexpr double kMaxService = 0.999;
  const std::optional<double> share = parse_number(node.text());
  if (!share || *share < kMinService || *share > kMaxService) {
    throw node.bad_value("write the share of orders that are to be on time, from 50% to 99.9%");
  }
  policy.service = share;
}

}  // namespace

RuleSpec read_rule_spec(const DocumentNode& node, std::string_view name_key, RuleSpec base) {
  if (!node.is_map()) return {node.text(), {}, node.location};
  const DocumentNode* name = node.find(name_key);
  RuleSpec spec = name == nullptr ? std::move(base) : RuleSpec{name->text(), {}, name->location};
  if (name == nullptr) spec.location = node.location;
  for (const DocumentNode& entry : node.children) {
    if (entry.key == name_key) continue;
    std::erase_if(spec.parameters, [&](const Parameter& old) { return old.key == entry.key; });
    if (!entry.is_nothing()) spec.parameters.push_back({entry.key, entry.text(), entry.location});
  }
  return spec;
}

void read_policy(const DocumentNode& node, Scenario& scenario) {
  const Fields fields(node, "the policy",
                      {"release", "routing", "dispatch", "forecasts", "breakdowns", "patience",
                       "hold", "goal", "service", "projection"});
  const auto read_rule = [&](std::string_view key, RuleSpec& rule) {
    if (const DocumentNode* value = fields.find(key)) rule = read_rule_spec(*value, "rule", rule);
  };
  Policy& policy = scenario.policy;
  read_rule("release", policy.release);
  read_rule("routing", policy.routing);
  read_rule("dispatch", policy.dispatch);
  if (const DocumentNode* value = fields.find("hold"); value != nullptr && read_flag(*value)) {
    std::erase_if(policy.routing.parameters,
                  [](const Parameter& old) { return old.key == "hold"; });
    policy.routing.parameters.push_back({"hold", "true", value->location});
  }
  if (const DocumentNode* value = fields.find("goal")) {
    policy.goal = static_cast<Goal>(read_word(*value, {"on-time", "just-in-time"}));
  }
  if (const DocumentNode* value = fields.find("service")) read_service(*value, policy);
  if (const DocumentNode* value = fields.find("projection")) policy.projection = read_flag(*value);
  if (const DocumentNode* value = fields.find("forecasts")) {
    policy.forecasts = static_cast<Forecasts>(read_word(*value, {"ask", "publish"}));
  }
  if (const DocumentNode* value = fields.find("breakdowns")) {
    policy.breakdowns = static_cast<OnBreakdown>(read_word(*value, {"reroute", "wait"}));
  }
  if (const DocumentNode* value = fields.find("patience"))
    policy.patience = read_time(*value, scenario);
}

}  // namespace takt
