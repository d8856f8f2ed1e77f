#include "study/plan/rule_plans.h"

#include "agents/dispatch/dispatch_rule.h"
#include "report/comparison.h"
#include "sim/simulation.h"
#include "study/parallel.h"
#include "study/plan/make_snapshot.h"
#include "study/plan/read_schedule.h"

namespace takt {
namespace {

/// A simulation's time can grow with the square of a backlog.
constexpr int kMaxTasksForAllRules = 1000;
constexpr int kMaxTasksForGoals = 20'000;
/// They are quick, and in a large shop a short search cannot make up for a bad start.
constexpr std::array<std::string_view, 2> kRulesAlwaysRun{"fifo", "edd"};

struct NamedPolicy {
  std::string name;
  Policy policy;
};

bool names_rules(const Policy& policy) {
  const auto names = {policy.release.name, policy.routing.name, policy.dispatch.name};
  return std::ranges::count(names, "") < 3 && std::ranges::count(names, kByPlan) == 0;
}

std::vector<NamedPolicy> policies_to_try(const Policy& own, const planning::Problem& problem,
                                         planning::Objective objective) {
  std::vector<NamedPolicy> policies;
  const auto add_rule = [&](std::string_view rule) {
    if (std::ranges::count(policies, rule, &NamedPolicy::name) == 0)
      policies.push_back({std::string(rule), under_plain_rule({}, rule).policy});
  };
  const auto add_goal = [&](Goal goal) {
    if (problem.size() <= kMaxTasksForGoals)
      policies.push_back({std::string(name_of(goal)), {.goal = goal, .projection = false}});
  };
  std::ranges::for_each(kRulesAlwaysRun, add_rule);
  add_goal(Goal::on_time);
  std::ranges::for_each(kPlainRules, add_rule);
  if (names_rules(own) && problem.size() <= kMaxTasksForGoals) policies.push_back({"policy", own});
  if (problem.size() > kMaxTasksForAllRules) return policies;
  if (objective == planning::Objective::cost) add_goal(Goal::just_in_time);
  for (const Listing& rule : list_dispatch_rules()) add_rule(rule.name);
  return policies;
}

/// The same orders, in a run that goes on until they are all done.
Scenario to_the_end(Scenario scenario) {
  if (scenario.arrivals)
    scenario.arrivals->until = std::min(scenario.arrivals->until, scenario.until);
  std::erase_if(scenario.orders,
                [&](const Order& order) { return order.arrival > scenario.until; });
  scenario.until = kNever;
  scenario.network = {};
  return scenario;
}

}  // namespace

std::vector<RulePlan> plan_by_rules(const Scenario& scenario, const planning::Problem& problem,
                                    planning::Objective objective, const RuleLimits& limits) {
  const Scenario shop = to_the_end(without_variation(scenario));
  const std::vector<NamedPolicy> policies = policies_to_try(scenario.policy, problem, objective);
  std::vector<RulePlan> plans(policies.size());
  in_parallel(plans.size(), limits.threads, [&](std::size_t i) {
    const auto check_time = [&](const RunProgress& /*progress*/) {
      if (limits.is_interrupted() || (i >= kRulesAlwaysRun.size() && limits.has_no_time()))
        throw std::runtime_error("out of time");
    };
    try {
      check_time({});
      Scenario own = shop;
      own.policy = policies[i].policy;
      plans[i].schedule =
          simulate(own, {.record = true, .on_progress = check_time}).record.schedule;
    } catch (const std::runtime_error&) {
      return;  // A rule that cannot run this shop to its end is no baseline.
    }
    plans[i].rule = policies[i].name;
    plans[i].solution = solution_of_rows(problem, rows_of_tasks(problem, plans[i].schedule), true);
  });
  std::erase_if(plans, [](const RulePlan& plan) { return plan.rule.empty(); });
  return plans;
}

}  // namespace takt
