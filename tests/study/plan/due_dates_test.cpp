// Properties of plans for due dates, on generated shops that have every feature.

#include <gtest/gtest.h>

#include "planning/anneal/moves.h"
#include "planning/bounds/bounds.h"
#include "report/comparison.h"
#include "shop/random_events.h"
#include "study/plan/make_snapshot.h"
#include "study/plan/plan_scenario.h"
#include "support/run.h"

namespace takt {
namespace {

using planning::Objective;

constexpr std::array kObjectives{Objective::makespan, Objective::tardiness, Objective::cost};

/// It has no variation, rework or cancellation, so that a simulation does the work of a plan.
Scenario certain_tangle(int seed, int orders) {
  Scenario scenario = without_variation(without_random_events(
      scenario_of("generate: {shop: tangle}",
                  {"seed=" + std::to_string(seed), "generate.orders=" + std::to_string(orders)})));
  scenario.cancellations.clear();
  for (Order& order : scenario.orders) order.cancel_at = kNever;
  scenario.network = {};
  return scenario;
}

Scenario backlog_of(int seed, int orders) {
  return scenario_of("generate: {shop: make-to-order, load: 0.92, tightness: 0.1, orders: 0}",
                     {"variation=0", "seed=" + std::to_string(seed),
                      "generate.backlog=" + std::to_string(orders)});
}

RunResult plan_for(const Scenario& scenario, Objective objective, std::int64_t iterations) {
  return plan_scenario(
      scenario, {.objective = objective, .threads = 1, .params = {.iterations = iterations}});
}

double measure_of(const Summary& summary, Objective objective, const Scenario& scenario) {
  if (objective == Objective::makespan)
    return summary.makespan.since_zero() / length_of(scenario.unit);
  return objective == Objective::cost ? summary.mean_cost : summary.mean_weighted_tardiness;
}

planning::Solution shortest_solution(const planning::Problem& problem) {
  return planning::merge_paths(problem, planning::shortest_paths(problem));
}

TEST(DueDates, NoPlanIsWorseThanFirstComeFirstServed) {
  for (int seed = 1; seed <= 200; ++seed) {
    const Scenario scenario = seed % 10 == 0 ? backlog_of(seed, 12) : certain_tangle(seed, 8);
    const Summary by_rule = simulate(first_come_first_served(scenario)).summary;
    for (const Objective objective : kObjectives) {
      SCOPED_TRACE(std::string(name_of(objective)) + ", seed " + std::to_string(seed));
      const Summary planned = plan_for(scenario, objective, seed % 2 == 0 ? 0 : 300).summary;
      const double measure = measure_of(planned, objective, scenario);
      const PlanSummary& plan = planned.plan.value();
      ASSERT_LE(measure, measure_of(by_rule, objective, scenario) + 1e-6);
      ASSERT_NEAR(plan.value, measure, 1e-6);
      ASSERT_LE(plan.value, plan.best_rule.value().value + 1e-6);
    }
  }
}

TEST(DueDates, NoLongSearchBeatsTheBoundsAndSomeReachThem) {
  int reached = 0;
  for (int seed = 1; seed <= 200; ++seed) {
    const Scenario scenario = seed % 4 == 0 ? backlog_of(seed, 12) : certain_tangle(seed, 3);
    const Snapshot shop = make_snapshot(scenario);
    const planning::Problem problem(shop);
    for (const Objective objective : {Objective::makespan, Objective::tardiness}) {
      const planning::Solution best =
          planning::anneal(problem, {.iterations = 10'000, .criteria = {objective}}).solutions[0];
      const planning::Score score = score_of(problem, best, objective);
      const planning::Score bound = bound_of(problem, objective);
      ASSERT_LE(bound.value, score.value * (1 + 1e-12)) << seed;
      reached += bound.value > 0 && score.value <= bound.value ? 1 : 0;
    }
  }
  EXPECT_GT(reached, 10);
}

TEST(DueDates, TheBoundOnTardinessCountsWaitingWeightsAndPauses) {
  // The orders end at 2, 4 and 26 hours at best. The dearer one goes first.
  const Snapshot shop = make_snapshot(scenario_of(R"(
start: 2026-03-02 08:00
time_unit: hour
stages: {mill: [m]}
machines: {m: {shifts: ["mon-fri 08:00-12:00"]}}
products: {a: {route: [{stage: mill, time: 2}]}}
orders: [{id: A, product: a, due: 1}, {id: B, product: a, due: 1}, {id: C, product: a, due: 1, late_cost: 3}]
)"));
  const planning::Problem problem(shop);
  const double hour = (kMinute * 60).real();
  EXPECT_NEAR(tardiness_bound(problem) / hour, 3 * 1 + 3 + 25, 1e-6);
  EXPECT_NEAR(static_cast<double>(makespan_bound(problem)) / hour, 26, 1e-6);
}

TEST(OpenPeriods, AgreeWithTheAvailabilityWithinAndBeyondTheirHorizon) {
  for (int seed = 1; seed <= 60; ++seed) {
    const Snapshot shop =
        make_snapshot(scenario_of("generate: {shop: tangle}", {"seed=" + std::to_string(seed)}));
    const planning::Problem problem(shop);
    Random random(seed);
    for (int machine = 0; machine < problem.machines(); ++machine) {
      const Availability& exact = problem.availability(machine);
      const planning::OpenPeriods table(exact, {Time(), minute(3000)}, 20);
      for (int i = 0; i < 200; ++i) {
        const Time from = minute(30 * random.integer(0, 200));
        const Duration work = kMinute * 30 * random.integer(0, 20);
        ASSERT_EQ(table.finish(from, work), exact.finish(from, work)) << seed;
      }
    }
  }
}

/// Makes random moves, keeps half of them, and compares each change with one computed afresh.
void expect_exact_changes(const planning::Problem& problem, const planning::Criteria& criteria,
                          Random random) {
  planning::Solution solution = shortest_solution(problem);
  const planning::CostModel model(problem, criteria, solution);
  planning::TaskList list(model, solution, {0, static_cast<int>(solution.tasks.size())}, {});
  planning::Moves moves(model, list, random);
  double cost = model.of(solution).sum();
  for (int i = 0; i < 200; ++i) {
    if (!moves.make()) continue;
    const double change = list.evaluate(1e300).value().sum();
    if (random.chance(0.5)) {
      list.undo();
    } else {
      list.commit();
      cost += change;
    }
    list.copy_tasks(solution.tasks);
    const planning::Solution rebuilt = build_schedule(problem, solution.tasks);
    ASSERT_TRUE(std::ranges::equal(solution.tasks, rebuilt.tasks, {}, &planning::ScheduledTask::end,
                                   &planning::ScheduledTask::end));
    ASSERT_NEAR(cost, model.of(rebuilt).sum(), 1e-9 * std::abs(cost) + 100);
  }
}

TEST(TaskList, AMoveChangesTheCostByWhatItsEvaluationSays) {
  for (int seed = 1; seed <= 150 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Snapshot shop = make_snapshot(certain_tangle(seed, 6));
    const planning::Problem problem(shop);
    planning::Criteria criteria{kObjectives.at(seed % 3)};
    if (seed % 5 == 0) criteria.goal = seed % 10 == 0 ? Goal::on_time : Goal::just_in_time;
    if (seed % 2 == 0) {
      criteria.kept.resize(problem.size());
      for (const planning::ScheduledTask& each : shortest_solution(problem).tasks)
        criteria.kept[each.task] = {each.machine, each.ready, each.end, kMinute.real()};
    }
    if (problem.size() > 0) expect_exact_changes(problem, criteria, Random(seed));
  }
}

TEST(DueDates, AnnealingGainsOnTheBestRuleInSmallAndLargeBacklogs) {
  for (const auto& [orders, moves] : {std::pair(40, 300'000), {400, 1'000'000}}) {
    const Summary summary = plan_for(backlog_of(7, orders), Objective::tardiness, moves).summary;
    EXPECT_GT(summary.plan.value().gain().value(), 0.2) << orders;
  }
}

TEST(DueDates, WindowsKeepEveryKindOfRouteValid) {
  for (int seed = 1; seed <= 6; ++seed) {
    const Scenario scenario = certain_tangle(seed, 500);
    const RunResult result =
        plan_for(scenario, kObjectives.at(seed % 3), seed % 3 == 0 ? 100 : 50'000);
    EXPECT_EQ(check_schedule(scenario, result.record.schedule), std::vector<Violation>());
    EXPECT_GE(result.summary.plan.value().gain().value(), 0) << seed;
  }
}

TEST(Following, EveryOrderFinishesUnderEitherGoalOnEveryKindOfShop) {
  for (int seed = 1; seed <= 200; ++seed) {
    const CheckedRun run("generate: {shop: tangle, orders: 10}",
                         {"seed=" + std::to_string(seed),
                          "policy={release: {rule: plan, iterations: 200}, routing: plan}",
                          seed % 2 == 0 ? "policy.goal=on-time" : "policy.goal=just-in-time"});
    ASSERT_EQ(run.summary.unfinished, 0) << "seed " << seed;
  }
}

}  // namespace
}  // namespace takt
