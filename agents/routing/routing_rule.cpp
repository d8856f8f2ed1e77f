#include "agents/routing/routing_rule.h"

#include <algorithm>
#include <array>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/routing/routing_formula.h"
#include "agents/routing/rules.h"

namespace takt::routing {

// Each is defined in the file of its name, or in the file that is named beside it.
using Maker = Rule(ParameterReader& parameters, const StageSettings& stage);
Maker priced, brs, mal, datc;
Maker earliest_finish, best_fit, sp, sw, smw_dynamic;  // greedy.cpp

constexpr RouteCriterion kRandomRoute{[](Duration, Duration, double draw) { return draw; },
                                      [](double, double, double draw) { return draw; }};
constexpr RouteCriterion kLeastTotalTime{
    [](Duration time, Duration, double) { return time.real(); },
    [](double sum, double, double) { return sum; }};
constexpr RouteCriterion kLeastMeanLoad{
    [](Duration, Duration load, double) { return load.real(); },
    [](double sum, double operations, double) { return sum / operations; }};

}  // namespace takt::routing

namespace takt {
namespace {

struct RoutingEntry {
  std::string_view name;
  std::string_view summary;
  RoutingTraits traits;
  /// Makes the stage's rule. Under `Basis::release`, that rule sees only the jobs that cannot
  /// follow their fixed route. Under `Basis::idleness`, it only chooses between operations.
  routing::Maker* make;
};

constexpr auto kRoutingRules = std::to_array<RoutingEntry>({
    {kRoutingUnderGoal,
     "one queue per stage; a job takes an idle machine, or waits for one that suits it better",
     {.basis = Basis::idleness, .waits_for_fit = true, .shortlists_operations = true},
     routing::best_fit},
    {kPricedRouting,
     "aims at the due date, and prices machine time (hold)",
     {.sets_urgency = true,
      .feeds_back_windows = true,
      .needs_busy_share = true,
      .accepts_hold = true,
      .dispatch = kDispatchUnderPriced,
      .aims_at_due = true,
      .weighs_early_cost = true},
     routing::priced},
    {"brs",
     "forecast nearest the due date; add +fdc, +iem, +ctf or +all (alpha, beta)",
     {.aims_at_due = true},
     routing::brs},
    {"mal",
     "the same, learning for each product and machine (alpha)",
     {.aims_at_due = true},
     routing::mal},
    {"datc",
     "the same, corrected by past lateness",
     {.needs_lateness = true, .aims_at_due = true},
     routing::datc},
    {"first-idle",
     "one queue per stage; the quickest idle machine",
     {Basis::idleness},
     routing::earliest_finish},
    {"sp", "shortest processing time", {Basis::times}, routing::sp},
    {"sw", "smallest workload", {}, routing::sw},
    {"smw-dynamic",
     "smallest mean workload along the route, step by step",
     {Basis::route_loads},
     routing::smw_dynamic},
    {"smw",
     "smallest mean workload, fixed at release",
     {.basis = Basis::release, .fixed_route = &routing::kLeastMeanLoad, .needs_loads = true},
     routing::earliest_finish},
    {"stpt",
     "shortest total processing time, fixed at release",
     {.basis = Basis::release, .fixed_route = &routing::kLeastTotalTime},
     routing::earliest_finish},
    {"rs",
     "a random route, fixed at release",
     {.basis = Basis::release, .fixed_route = &routing::kRandomRoute, .is_random = true},
     routing::earliest_finish},
    {kByPlan,
     "as the coordinator has planned; it goes with release by plan",
     {.basis = Basis::release, .sequencing = Sequencing::by_plan, .is_random = true},
     routing::earliest_finish},
});

bool is_brs(const RuleSpec& spec) {
  return spec.name == "brs" || spec.name.starts_with("brs+");
}

/// Returns null if `spec` is a formula.
const RoutingEntry* routing_entry(const RuleSpec& spec) {
  const std::string_view name = is_brs(spec) ? std::string_view("brs") : spec.name;
  const auto* entry = std::ranges::find(kRoutingRules, name, &RoutingEntry::name);
  if (entry != kRoutingRules.end()) return entry;
  if (is_meant_as_formula(name, RoutingFormula::term_names())) return nullptr;
  constexpr auto kNames = names_of(kRoutingRules);
  std::vector<std::string> known(kNames.begin(), kNames.end());
  known.insert(known.end(), {"brs+fdc", "brs+iem", "brs+ctf", "brs+all"});
  throw unknown_rule_or_formula(name, "routing rule", std::move(known),
                                RoutingFormula::term_names(), spec.location);
}

}  // namespace

RoutingTraits routing_traits(const RuleSpec& spec) {
  if (spec.custom) return dynamic_cast<const CustomRouting&>(*spec.custom).traits();
  const RoutingEntry* entry = routing_entry(spec);
  return entry != nullptr ? entry->traits
                          : RoutingFormula(spec.name, TimeUnit::minute, spec.location).traits();
}

std::unique_ptr<RoutingRule> make_routing_rule(const StageSettings& settings) {
  const RuleSpec& spec = settings.rules.policy.routing;
  if (spec.custom) return dynamic_cast<const CustomRouting&>(*spec.custom).make(settings);
  ParameterReader parameters(spec, settings.rules.unit);
  const RoutingEntry* entry = routing_entry(spec);
  routing::Rule rule = entry != nullptr ? entry->make(parameters, settings)
                                        : std::make_unique<RoutingFormula>(
                                              spec.name, parameters.unit(), spec.location);
  parameters.finish();
  return rule;
}

Sequencing sequencing_of(const Policy& policy) {
  const RoutingTraits traits = routing_traits(policy.routing);
  ParameterReader parameters(policy.routing, TimeUnit::minute);
  return traits.accepts_hold && routing::read_hold(parameters) ? Sequencing::just_in_time
                                                               : traits.sequencing;
}

bool stages_read_status(const Policy& policy) {
  const Basis basis = routing_traits(policy.routing).basis;
  const bool uses_forecasts = basis == Basis::forecasts || basis == Basis::route_loads;
  return basis == Basis::idleness || (uses_forecasts && policy.forecasts == Forecasts::publish) ||
         dispatch_needs(policy.dispatch).next_queue;
}

RuleSpec fit_routing(const RuleSpec& spec, bool flow_line) {
  if (flow_line || !is_brs(spec)) return spec;
  const routing::Additions additions(spec);
  if (additions.all) return {"brs+iem+ctf", spec.parameters, spec.location};
  if (!additions.fdc) return spec;
  throw InputError(spec.location,
                   "+fdc needs a flow line, where every product visits the same stages once each, "
                   "in one order; leave it out, or write brs+all");
}

std::vector<Listing> list_routing_rules() {
  return listing_of(kRoutingRules);
}

}  // namespace takt
