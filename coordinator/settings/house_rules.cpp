#include "coordinator/settings/house_rules.h"

#include <fmt/core.h>

#include <algorithm>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/routing/routing_rule.h"
#include "coordinator/release/release_rule.h"
#include "coordinator/settings/flow_line.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr std::string_view kRoutingUnderNorm = "stpt";

constexpr Duration kMinResend = kMillisecond * 100;
constexpr int kResendsPerBeat = 5;
constexpr int kBeatsOfSilence = 4;

void default_to(std::string_view name, RuleSpec& spec) {
  if (spec.name.empty()) spec.name = name;
}

bool has_norm(const Policy& policy) {
  return !policy.release.name.empty() && release_traits(policy.release).has_norm;
}

std::string_view default_dispatch(const Policy& policy) {
  if (const std::string_view preferred = routing_traits(policy.routing).dispatch;
      !preferred.empty())
    return preferred;
  return policy.goal ? kDispatchUnderGoal : kPlainDispatch;
}

void resolve_plan_rules(Policy& policy) {
  for (RuleSpec* rule : {&policy.release, &policy.routing}) {
    default_to(kByPlan, *rule);
    if (rule->name == kByPlan) continue;
    throw InputError(rule->location, fmt::format("a plan decides both release and routing, so it "
                                                 "cannot go with {}; write 'plan' for both",
                                                 quote(rule->name)));
  }
  // Under a plan, only the coordinator moves jobs away from a broken machine.
  policy.breakdowns = OnBreakdown::wait;
}

}  // namespace

std::optional<Goal> goal_of(const Policy& policy) {
  if (policy.goal) return policy.goal;
  if (policy.release.name == kReleaseJustInTime) return Goal::just_in_time;
  if (policy.routing.name == kRoutingUnderGoal) return Goal::on_time;
  const bool names_routing = !policy.routing.name.empty() || !policy.routing.parameters.empty();
  if (names_routing || has_norm(policy) || policy.release.name == kByPlan) return std::nullopt;
  return Goal::on_time;
}

RuleSpec routing_of(const Policy& policy) {
  RuleSpec routing = policy.routing;
  if (has_norm(policy)) default_to(kRoutingUnderNorm, routing);
  // Parameters that are given without a rule name, such as `hold`, belong to `priced`.
  default_to(goal_of(policy) && routing.parameters.empty() ? kRoutingUnderGoal : kPricedRouting,
             routing);
  return routing;
}

LinkTiming link_timing(Duration heartbeat) {
  return {heartbeat / kResendsPerBeat, heartbeat, heartbeat * kBeatsOfSilence};
}

HouseRules resolve_house_rules(const Scenario& scenario, Faults faults) {
  HouseRules rules{scenario.policy, scenario.unit, scenario.seed};
  Policy& policy = rules.policy;
  policy.goal = goal_of(policy);
  if (policy.release.name == kByPlan || follows_plan(policy)) resolve_plan_rules(policy);
  default_to(policy.goal == Goal::just_in_time ? kReleaseJustInTime : kDefaultRelease,
             policy.release);
  policy.routing = routing_of(policy);
  default_to(default_dispatch(policy), policy.dispatch);
  policy.projection = release_traits(policy.release).projects ||
                      policy.projection.value_or(policy.goal || faults == Faults::any);
  if (sequencing_of(policy) == Sequencing::just_in_time && policy.release.name == kDefaultRelease)
    policy.release.name = kReleaseUnderHold;

  if (has_norm(policy) && routing_traits(policy.routing).basis != Basis::release) {
    throw InputError(
        policy.routing.location,
        fmt::format(
            "release rule {} counts each job's load on its machines, so it needs them fixed "
            "at release, but routing rule {} chooses them later; route by stpt, smw or rs, "
            "or release by immediate, bil, slar or conwip",
            quote(policy.release.name), quote(policy.routing.name)));
  }
  policy.routing = fit_routing(policy.routing, as_flow_line(scenario).has_value());

  // Making each rule once validates its parameters before any agent starts.
  make_release_rule({rules});
  make_routing_rule({rules});
  make_dispatch_rule(policy.dispatch, rules.unit, 1);

  if (faults == Faults::any) {
    rules.link = link_timing(scenario.network.heartbeat);
    policy.patience = policy.patience.value_or(rules.link->resend);
  } else if (const LinkQuality worst = scenario.network.worst(); worst.loss > 0) {
    const Duration timeout = worst.delay * 3 + worst.jitter * 2;  // a round trip, and a margin
    rules.link = {std::max(timeout, kMinResend)};
    policy.patience = policy.patience.value_or(timeout);
  }
  return rules;
}

}  // namespace takt
