#include "study/randomness.h"

#include <algorithm>

#include "agents/routing/routing_rule.h"
#include "coordinator/settings/house_rules.h"

namespace takt {
namespace {

bool can_vary(const Distribution& distribution) {
  const auto [a, b, c] = distribution.parameters;
  switch (distribution.shape) {
    case Distribution::Shape::fixed:
      return false;
    case Distribution::Shape::uniform:
      return a != b;
    case Distribution::Shape::exponential:
      return a > 0;
    case Distribution::Shape::normal:
    case Distribution::Shape::lognormal:
      return b > 0;
    case Distribution::Shape::triangular:
      return a != c;
  }
  return true;
}

bool is_uncertain(double chance) {
  return chance > 0 && chance < 1;
}

bool is_random_machine(const Machine& machine) {
  const std::optional<Failures>& failures = machine.failures;
  return can_vary(machine.variation) || is_uncertain(machine.rework.chance) ||
         (failures && (can_vary(failures->uptime) || can_vary(failures->repair)));
}

bool is_random_stream(const Arrivals& arrivals) {
  const auto varies = [](const std::optional<Distribution>& part) {
    return part && can_vary(*part);
  };
  const auto is_drawn = [](const Arrivals::Share& share) { return share.weight > 0; };
  return arrivals.compose || std::ranges::count_if(arrivals.mix, is_drawn) > 1 ||
         can_vary(arrivals.every) || (arrivals.change && can_vary(arrivals.change->every)) ||
         can_vary(arrivals.quantity) || varies(arrivals.allowance) ||
         varies(arrivals.work_factor) || is_uncertain(arrivals.rush_chance) ||
         is_uncertain(arrivals.cancel_chance) ||
         (arrivals.cancel_chance > 0 && can_vary(arrivals.cancel_after));
}

/// Whether `test` holds for a part of any product that is ordered.
bool any_ordered_part(const Scenario& scenario, bool (*test)(const Part&)) {
  const auto has_one = [&](const auto& demand) {
    return std::ranges::any_of(demand.product->parts, test);
  };
  return scenario.arrivals ? std::ranges::any_of(scenario.arrivals->mix, has_one)
                           : std::ranges::any_of(scenario.orders, has_one);
}

bool has_random_times(const Part& part) {
  return std::ranges::any_of(part.operations, [](const Operation& operation) {
    return std::ranges::any_of(operation.draws, can_vary);
  });
}

bool has_choice_of_route(const Part& part) {
  const auto has_choice = [](const Operation& operation) { return operation.times.size() > 1; };
  return (part.is_job() && !part.is_plain()) || std::ranges::any_of(part.operations, has_choice);
}

bool is_random_policy(const Scenario& scenario) {
  const Policy policy = resolve_house_rules(scenario).policy;
  // A rule that a program supplies may draw by itself, and a planner also draws sequences.
  if (policy.release.custom || policy.routing.custom || policy.dispatch.custom) return true;
  return routing_traits(policy.routing).is_random &&
         (follows_plan(policy) || any_ordered_part(scenario, has_choice_of_route));
}

}  // namespace

bool draws_at_random(const Scenario& scenario) {
  const LinkQuality worst = scenario.network.worst();
  return is_random_policy(scenario) || worst.loss > 0 || worst.jitter > Duration() ||
         (scenario.arrivals && is_random_stream(*scenario.arrivals)) ||
         std::ranges::any_of(scenario.plant.machines, is_random_machine) ||
         std::ranges::any_of(scenario.plant.setups, can_vary, &SetupRule::time) ||
         any_ordered_part(scenario, has_random_times);
}

}  // namespace takt
