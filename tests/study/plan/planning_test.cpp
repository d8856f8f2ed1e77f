#include <gtest/gtest.h>

#include "planning/bounds/bounds.h"
#include "shop/checker/checker.h"
#include "study/plan/make_snapshot.h"
#include "study/plan/plan_scenario.h"
#include "support/run.h"

namespace takt {
namespace {

RunResult plan_of(const Scenario& scenario, const std::string& method, std::int64_t iterations) {
  return plan_scenario(
      scenario,
      {.method = method, .threads = 1, .foresees = true, .params = {.iterations = iterations}});
}

double makespan_of(const std::string& shop, const std::string& method = "tabu",
                   const Lines& settings = {}) {
  return plan_of(scenario_of(shop, settings), method, 2000).summary.makespan.since_zero() / kMinute;
}

/// The least makespan of any solution that goes on from `builder`.
planning::Ticks least_by_trying_all(const planning::Problem& problem,
                                    planning::ScheduleBuilder builder,
                                    const std::vector<RouteState>& states) {
  const auto is_over = [&](int job) {
    return states[job].first_ready(problem.jobs()[job].rest) == kNoOperation;
  };
  planning::Ticks least = planning::kEndless;
  for (std::size_t number = 0; number < states.size(); ++number) {
    const planning::Problem::Job& job = problem.jobs()[number];
    std::vector<OperationIndex> ready;
    if (std::ranges::all_of(job.parts, is_over)) states[number].list_ready(job.rest, ready);
    for (const OperationIndex operation : ready) {
      std::vector<RouteState> next = states;
      next[number].pass(job.rest, operation);
      for (const planning::Problem::EligibleMachine& eligible :
           problem.tasks()[job.task(operation)].eligible) {
        planning::ScheduleBuilder further = builder;
        further.add(builder.try_next({job.task(operation), eligible.machine}));
        least = std::min(least, least_by_trying_all(problem, further, next));
      }
    }
  }
  return least == planning::kEndless ? builder.finish().makespan : least;
}

Scenario tangle_of(int seed, int orders, Lines settings = {}) {
  settings.push_back("seed=" + std::to_string(seed));
  settings.push_back("generate.orders=" + std::to_string(orders));
  return scenario_of("generate: {shop: tangle}", settings);
}

TEST(Planning, EveryMethodPassesTheCheckerOnEveryKindOfShop) {
  for (int seed = 1; seed <= 150; ++seed) {
    const Scenario scenario = tangle_of(seed, 8);
    for (const Listing& method : planning::list_methods()) {
      const RunResult result = plan_of(scenario, method.name, method.name == "tabu" ? 300 : 2);
      ASSERT_EQ(check_schedule(scenario, result.record.schedule), std::vector<Violation>());
      ASSERT_EQ(result.summary.unfinished, 0) << method.name << ", seed " << seed;
      ASSERT_DOUBLE_EQ(result.summary.makespan.since_zero() / length_of(scenario.unit),
                       result.summary.plan.value().value)
          << seed;
    }
  }
}

TEST(Planning, TabuFindsWhatTryingEverySolutionDoesAndTheBoundIsNoHigher) {
  int tried = 0;
  for (int seed = 1; tried < 150; ++seed) {
    const Snapshot shop = make_snapshot(tangle_of(seed, 2));
    const planning::Problem problem(shop);
    if (problem.size() < 4 || problem.size() > 7) continue;
    ++tried;
    std::vector<RouteState> states;
    for (const planning::Problem::Job& job : problem.jobs()) states.emplace_back(job.rest);
    const planning::Ticks least =
        least_by_trying_all(problem, planning::ScheduleBuilder(problem), states);
    EXPECT_LE(planning::makespan_bound(problem), least) << "seed " << seed;
    EXPECT_EQ(planning::tabu(problem, {.iterations = 20'000}).solutions.front().makespan, least)
        << "seed " << seed;
  }
}

TEST(Planning, TabuTakesTheLongerAlternativeAndTurnsAFreeOrderRound) {
  // The mill is busy with B until 10, so A faces first; and burning beats waiting to be cut.
  const std::string shop = R"(
stages: {mill: [m], turn: [t], spark: [s]}
products:
  a: {route: [{one_of: [[{stage: mill, time: 3}], [{stage: spark, time: 5}]]},
              {any_order: [[{stage: mill, time: 1}], [{stage: turn, time: 5}]]}]}
  b: {route: [{stage: mill, time: 10}, {stage: spark, time: 1}]}
orders: [{id: A, product: a}, {id: B, product: b}]
)";
  EXPECT_EQ(makespan_of(shop), 11);
}

TEST(Planning, ASetupRunsAheadOnlyIfItMay) {
  const std::string shop = R"(
stages: {cut: [saw], mill: [m]}
products: {a: {route: [{stage: cut, time: 5}, {stage: mill, time: 2, family: steel}]}}
setups: [{stage: mill, to: steel, time: 3}]
orders: [{id: A, product: a}]
)";
  EXPECT_EQ(makespan_of(shop), 10);
  EXPECT_EQ(makespan_of(shop, "tabu", {"setup_ahead=true"}), 7);
}

TEST(Mfisa, MirrorsTheDirectionOfSetups) {
  // Either part could go last, but only y leads into the top without a setup.
  const std::string shop = R"(
stages: {mill: [m]}
products:
  top: {parts: {x: {route: [{stage: mill, time: 5, family: x}]},
                y: {route: [{stage: mill, time: 5, family: y}]}},
        route: [{stage: mill, time: 1, family: top}]}
setups: [{from: x, to: top, time: 9}, {from: top, to: y, time: 9}]
orders: [{id: A, product: top}]
)";
  EXPECT_EQ(makespan_of(shop, "mfisa"), 11);
}

TEST(Mfisa, PosAndPopsEachShortenAShopMadeForThem) {
  const auto makespan = [](const std::string& shop, const planning::SolveParams& params) {
    return plan_scenario(scenario_of(shop), {.method = "mfisa", .params = params})
               .summary.makespan.since_zero() /
           kMinute;
  };
  const std::string idle_machine = R"(
stages: {s: [m1, m2]}
products: {a: {route: [{stage: s, time: {m1: 4, m2: 5}}]}, b: {route: [{stage: s, time: {m1: 4}}]}}
orders: [{id: A, product: a}, {id: B, product: b}]
)";
  EXPECT_EQ(makespan(idle_machine, {}), 5);
  EXPECT_EQ(makespan(idle_machine, {.pos = false}), 8);
  const std::string nearly_ready = R"(
stages: {s: [m1], t: [m2]}
products:
  a: {route: [{stage: t, time: 20}, {stage: s, time: 2}, {stage: t, time: 1}]}
  b: {route: [{stage: s, time: 10}]}
orders: [{id: A, product: a}, {id: B, product: b}]
)";
  EXPECT_EQ(makespan(nearly_ready, {}), 23);
  EXPECT_EQ(makespan(nearly_ready, {.pops = false}), 32);
}

TEST(Nsga2, AFrontsCostsAreWhatTheMachinesWouldRecord) {
  Scenario scenario = scenario_of(R"(
stages: {s: [m1, m2]}
products: {a: {route: [{stage: s, time: {m1: 4, m2: 6}}, {stage: s, time: 3}]}}
orders: [{id: A, product: a}, {id: B, product: a}, {id: C, product: a}]
)");
  ASSERT_TRUE(add_costs_if_none(scenario));
  EXPECT_EQ(scenario.orders[0].due, Time(kMinute * 11));  // 1.3 × 9, rounded down
  const std::size_t points = plan_of(scenario, "nsga2", 30).summary.plan.value().front.size();
  ASSERT_GT(points, 1);
  for (std::size_t point = 1; point <= points; ++point) {
    const Summary summary =
        plan_scenario(scenario, {.method = "nsga2", .point = point, .params = {.iterations = 30}})
            .summary;
    EXPECT_GT(summary.rejects, 0);
    EXPECT_NEAR(summary.mean_cost * 3, summary.plan.value().front[point - 1].cost, 1e-9);
  }
}

TEST(Nsga2, TheHypervolumeIsTheAreaUnderItsStairs) {
  const PlanSummary plan{.front = {{Time(kMinute * 5), 10}, {Time(kMinute * 10), 4}}};
  EXPECT_NEAR(plan.hypervolume(TimeUnit::minute), 6 * 1 + 1 * 6, 1e-9);  // up to (11, 11)
}

TEST(Following, EveryOrderFinishesOnEveryKindOfShop) {
  for (int seed = 1; seed <= 300; ++seed) {
    const Scenario scenario =
        tangle_of(seed, 12, {"policy={release: {rule: plan, iterations: 20}, routing: plan}"});
    const RunResult result = simulate(scenario, {.record = true});
    ASSERT_EQ(result.summary.unfinished, 0) << "seed " << seed;
    ASSERT_EQ(check_schedule(scenario, result.record.schedule), std::vector<Violation>()) << seed;
  }
}

}  // namespace
}  // namespace takt
