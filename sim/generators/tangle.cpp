#include <algorithm>
#include <array>
#include <utility>

#include "agents/routing/routing_rule.h"
#include "coordinator/release/release_rule.h"
#include "sim/generators/shops.h"

// A small shop that mixes the features of a scenario, under a random policy. It is for finding
// bugs, not for comparing rules. Most times are whole numbers, so that events coincide.

namespace takt::generators {
namespace {

constexpr int kFamilies = 3;
constexpr int kMaxDepth = 2;

// A seed must draw the same policy in every version of Takt, so these lists never change. To test
// the rules of a goal, name the goal in the scenario.
constexpr std::array kDrawnReleases{"immediate", "timed",    "bil",  "pr1",    "pr2", "prsa1",
                                    "prsa2",     "lums-cor", "slar", "conwip", "plan"};
constexpr std::array kDrawnRoutings{"priced", "brs",  "mal",         "datc", "first-idle",
                                    "sp",     "sw",   "smw-dynamic", "smw",  "stpt",
                                    "rs",     "plan", "brs+all"};
constexpr std::array kDrawnDispatches{
    "fifo", "window", "edd", "mdd",    "emdd",    "mst",     "srpt",  "cr",  "crspt", "pst", "spt",
    "lwkr", "atcs",   "wi",  "hsptch", "hlwkrch", "hemddch", "hwich", "gp1", "gp2",   "gp3", "gp4"};

class TangleGenerator {
 public:
  explicit TangleGenerator(Scenario& scenario)
      : scenario_(&scenario),
        unit_(length_of(scenario.unit)),
        random_(Random(scenario.seed).of("tangle")) {}

  void draw_stages() {
    const int stages = random_.integer(1, 4);
    for (int s = 1; s <= stages; ++s) {
      const auto earlier = static_cast<int>(plant().machines.size());
      const std::string number = std::to_string(s);
      add_stage(*scenario_, "s" + number, "m" + number + "-", random_.integer(1, 3));
      if (earlier > 0 && random_.chance(0.4)) {
        plant().stages.back().machines.emplace_back(random_.integer(0, earlier - 1));
      }
    }
  }

  void draw_products() {
    const int products = random_.integer(1, 3);
    for (int p = 1; p <= products; ++p) {
      auto product = std::make_shared<Product>();
      product->id = scenario_->names.products.intern("p" + std::to_string(p));
      draw_part(*product, "", kNoPart, 0);
      product->derive();
      scenario_->products.push_back(std::move(product));
    }
  }

  void draw_orders(int count) {
    const int longest_gap = random_.integer(0, 20);
    const double undated = random_.chance(0.3) ? 0.5 : 0;
    const double cancelled = random_.chance(0.4) ? 0.25 : 0;
    Time arrival;
    for (int i = 1; i <= count; ++i) {
      arrival += whole_time(0, longest_gap);
      Order order{.id = "o" + std::to_string(i), .product = pick(scenario_->products)};
      order.arrival = arrival;
      if (!random_.chance(undated)) order.due = arrival + whole_time(0, 80);
      if (random_.chance(0.2)) order.terms.quantity = 2;
      if (random_.chance(cancelled))
        scenario_->cancellations[order.id] = arrival + whole_time(0, 25);
      scenario_->orders.push_back(std::move(order));
    }
  }

  void draw_setups_and_transport() {
    for (std::size_t s = 0; s < plant().stages.size(); ++s) {
      for (int family = 0; family < kFamilies; ++family) {
        if (!random_.chance(0.3)) continue;
        plant().setups.push_back({.stage = StageId(s),
                                  .from = random_.chance(0.5) ? any_family() : FamilyId(),
                                  .to = family_numbered(family),
                                  .time = Distribution::fixed(whole_time(1, 4))});
      }
    }
    if (random_.chance(0.3)) plant().transport.rules.push_back({.time = whole_time(1, 3)});
  }

  void disturb_machines() {
    const double probability = random_.chance(0.6) ? 0.3 : 0;
    for (Machine& machine : plant().machines) {
      if (random_.chance(probability)) machine.failures = {exponential(40), exponential(6)};
      if (random_.chance(probability)) {
        const Time from(whole_time(0, 40));
        machine.breakdowns.push_back({from, from + whole_time(1, 20)});
      }
      if (random_.chance(probability)) machine.rework.chance = 0.25;
      if (random_.chance(probability / 2)) machine.variation = Distribution::uniform(0.5, 1.5);
      if (random_.chance(probability / 2)) machine.worker = {0.05, 0.3, 0.2};
      if (random_.chance(probability / 2)) machine.shifts = daily_shift();
    }
  }

  void draw_policy() {
    Policy& policy = scenario_->policy;
    policy.release.name = random_.chance(0.4) ? "immediate" : pick(kDrawnReleases);
    std::vector<std::string> routings(kDrawnRoutings.begin(), kDrawnRoutings.end());
    if (release_traits(policy.release).has_norm) {
      std::erase_if(routings, [](const std::string& rule) {
        return routing_traits({rule}).basis != Basis::release;
      });
    }
    policy.routing.name = pick(routings);
    if (policy.release.name == kByPlan || follows_plan(policy)) {
      const char* method = random_.chance(0.3) ? "nsga2" : "tabu";
      policy.release = {std::string(kByPlan), {{"method", method}, {"iterations", "6"}}};
      policy.routing.name = kByPlan;
    }
    if (policy.routing.name == "priced" && random_.chance(0.5))
      policy.routing.parameters = {{"hold", "true"}};
    policy.dispatch.name = random_.chance(0.2) ? "fifo" : pick(kDrawnDispatches);
    if (random_.chance(0.4)) policy.forecasts = Forecasts::publish;
    if (random_.chance(0.3)) policy.breakdowns = OnBreakdown::wait;
    if (random_.chance(0.5)) scenario_->network.delay = unit_ / random_.integer(1, 20);
    if (random_.chance(0.25)) scenario_->network.loss = 0.2;
    Random links = random_.of("links");
    if (links.chance(0.25)) scenario_->network.jitter = unit_ / links.integer(1, 20);
    if (links.chance(0.25)) scenario_->network.links.push_back({{.delay = unit_}, "machines"});
  }

 private:
  Plant& plant() { return scenario_->plant; }
  Duration whole_time(int low, int high) { return unit_ * random_.integer(low, high); }
  Distribution exponential(int mean) { return Distribution::exponential((unit_ * mean).real()); }
  FamilyId family_numbered(int n) {
    return scenario_->names.families.intern("f" + std::to_string(n));
  }
  FamilyId any_family() { return family_numbered(random_.integer(0, kFamilies - 1)); }

  template <typename Items>
  typename Items::value_type pick(const Items& items) {
    return items.at(random_.integer(0, static_cast<int>(items.size()) - 1));
  }

  /// Draws shifts with one break per day, of up to half an hour, early in the day.
  Calendar daily_shift() {
    constexpr Duration kAMonday = kDay * 4;  // 5 January 1970
    scenario_->start = scenario_->start.value_or(kAMonday);
    const Time from(kMinute * random_.integer(10, 60));
    const Duration length = kDay - kMinute * random_.integer(1, 30);
    std::vector<Interval> shifts;
    for (Time day = from; day < from + kWeek; day += kDay) shifts.push_back({day, day + length});
    return Calendar(WorkingWeek(shifts));
  }

  void draw_part(Product& product, std::string name, PartIndex parent, int depth) {
    const int children = depth < kMaxDepth && random_.chance(0.35) ? random_.integer(1, 3) : 0;
    const auto index = static_cast<PartIndex>(product.parts.size());
    Part& part = product.parts.emplace_back(Part{.name = std::move(name), .parent = parent});
    if (children == 0 || random_.chance(0.75)) part.route = draw_route(part, 0);
    for (int i = 1; i <= children; ++i)
      draw_part(product, "part" + std::to_string(i), index, depth + 1);
  }

  Route draw_route(Part& part, int depth) {
    Route route;
    for (int steps = random_.integer(1, depth == 0 ? 3 : 2); steps > 0; --steps) {
      if (depth == kMaxDepth || !random_.chance(0.25)) {
        route.push_back(add_operation(part, draw_operation(part.operations.size() + 1)));
        continue;
      }
      std::vector<Route> branches(2);
      for (Route& branch : branches) branch = draw_route(part, depth + 1);
      const auto kind = random_.chance(0.5) ? Step::Kind::one_of : Step::Kind::any_order;
      route.push_back(Step::of_branches(kind, std::move(branches)));
    }
    return route;
  }

  Operation draw_operation(std::size_t number) {
    const StageId stage(random_.integer(0, static_cast<int>(plant().stages.size()) - 1));
    Operation operation{.name = "op" + std::to_string(number), .stage = stage};
    const std::vector<MachineId>& machines = plant().stages[stage.index()].machines;
    const MachineId always_eligible = pick(machines);
    for (const MachineId machine : machines) {
      if (machine != always_eligible && random_.chance(0.25)) continue;
      operation.times.push_back({machine, whole_time(0, 9)});
    }
    if (random_.chance(0.1)) {
      operation.draws = {uniform_time(1, 9, scenario_->unit)};
      for (MachineTime& option : operation.times) option.time = operation.draws.front().mean_time();
    }
    if (random_.chance(0.6)) operation.family = any_family();
    return operation;
  }

  Scenario* scenario_;
  Duration unit_;
  Random random_;
};

/// If the user has named a goal, its rules replace the drawn ones. A rule that the user wrote has a
/// source location, and is kept.
void drop_drawn_rules_for_goal(Policy& policy) {
  if (!policy.goal) return;
  for (RuleSpec* rule : {&policy.release, &policy.routing, &policy.dispatch}) {
    if (rule->location.source.empty()) *rule = {};
  }
}

}  // namespace

PolicyDefaults tangle(ParameterReader& parameters, Scenario& scenario) {
  TangleGenerator generator(scenario);
  generator.draw_stages();
  generator.draw_products();
  generator.draw_setups_and_transport();
  generator.disturb_machines();
  generator.draw_policy();
  generator.draw_orders(parameters.integer("orders", 12, 1, 1'000'000));
  return {.adjust_policy = drop_drawn_rules_for_goal};
}

}  // namespace takt::generators
