#include "study/plan/plan_scenario.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "study/parallel.h"
#include "study/plan/make_snapshot.h"
#include "study/plan/replay_plan.h"

namespace takt {

const planning::Method& method_of(const PlanOptions& options) {
  const planning::Method& method = planning::method_named({options.method, {}, {"--method"}});
  const planning::SolveParams& params = options.params;
  if (method.solve != planning::mfisa && (params.alpha || !params.pos || !params.pops))
    throw InputError({}, "--alpha, --no-pos and --no-pops are for --method mfisa");
  if (method.solve != planning::nsga2 && options.point != 1)
    throw InputError({}, "--point is for --method nsga2");
  return method;
}

std::vector<std::string> prepare_for_planning(Scenario& scenario, const planning::Method& method) {
  std::vector<std::string> notes;
  if (method.solve == planning::nsga2 && add_costs_if_none(scenario))
    notes.emplace_back("the shop has no due dates or workers, so it gets those of Aribi et al.");
  if (std::ranges::any_of(scenario.plant.machines,
                          [](const Machine& each) { return each.failures.has_value(); }))
    notes.emplace_back(
        "the plan foresees this seed's breakdowns; takt sim --release plan does not");
  return notes;
}

RunResult plan_scenario(const Scenario& scenario, const PlanOptions& options) {
  const planning::Method& method = planning::method_named({options.method, {}, {"--method"}});
  const bool has_front = method.solve == planning::nsga2;
  const auto began = std::chrono::steady_clock::now();
  const auto elapsed = [&] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  };
  const Snapshot shop = make_snapshot(scenario);
  const planning::Problem problem(shop);

  planning::SolveParams params = options.params;
  params.seed = scenario.seed;
  std::optional<double> seconds = options.seconds;
  if (!seconds && !params.iterations) {
    if (has_front) params.iterations = PlanOptions::kDefaultGenerations;
    if (method.solve == planning::tabu) seconds = PlanOptions::kDefaultSeconds;
  }
  // With a limit on iterations, the number of searchers is fixed, so that every computer gives the
  // same result.
  const int threads =
      options.threads > 0 ? options.threads : static_cast<int>(std::thread::hardware_concurrency());
  if (!params.iterations) params.searchers = std::max(threads, 1);
  params.should_stop = [&] {
    return options.params.should_stop() || (seconds && elapsed() >= *seconds);
  };
  params.parallel_for = [&](std::size_t count, const auto& work) {
    in_parallel(count, threads, work);
  };
  const planning::SolveResult solved = method.solve(problem, params);
  const double wall_seconds = elapsed();

  if (options.point > solved.solutions.size()) {
    throw InputError({"--point"}, fmt::format("the front has no point {}; write 1 to {}",
                                              options.point, solved.solutions.size()));
  }
  const planning::Solution& solution = solved.solutions[options.point - 1];
  const RuleSpec plan{"plan"};
  RunResult result = replay_plan(scenario, problem, solution,
                                 {.policy = {plan, plan, plan}, .wall_seconds = wall_seconds});
  const Time running_ends = end_of_running_work(shop);
  const auto at_least_running = [&](planning::Ticks end) {
    return std::max(Time(Duration(end)), running_ends);
  };
  PlanSummary& summary =
      result.summary.plan.emplace(PlanSummary{options.method,
                                              at_least_running(solution.makespan),
                                              at_least_running(planning::lower_bound(problem)),
                                              solved.iterations,
                                              solved.alpha,
                                              options.params.should_stop(),
                                              {},
                                              options.point - 1});
  for (const planning::Solution& each : solved.solutions) {
    if (has_front)
      summary.front.push_back({at_least_running(each.makespan), planning::cost_of(problem, each)});
  }
  return result;
}

}  // namespace takt
