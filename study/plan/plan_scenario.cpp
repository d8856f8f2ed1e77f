#include "study/plan/plan_scenario.h"

#include <fmt/core.h>

#include <chrono>

#include "study/parallel.h"
#include "study/plan/make_snapshot.h"
#include "study/plan/replay_plan.h"

namespace takt {

RunResult plan_ahead(const Scenario& scenario, const PlanOptions& options) {
  const planning::Method& method = planning::method_named({options.method, {}, {"--method"}});
  const bool has_front = method.plan == planning::nsga2;
  const auto began = std::chrono::steady_clock::now();
  const auto elapsed = [&] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  };
  const Snapshot shop = foresee(scenario);
  const planning::Problem problem(shop);

  planning::Effort effort = options.effort;
  effort.seed = scenario.seed;
  std::optional<double> seconds = options.seconds;
  if (!seconds && !effort.iterations) {
    if (has_front) effort.iterations = PlanOptions::kUsualGenerations;
    if (method.plan == planning::tabu) seconds = PlanOptions::kUsualSeconds;
  }
  // Under a limit on iterations the number of searchers is fixed, so any machine gives one result.
  const int threads =
      options.threads > 0 ? options.threads : static_cast<int>(std::thread::hardware_concurrency());
  if (!effort.iterations) effort.searchers = std::max(threads, 1);
  effort.should_stop = [&] {
    return options.effort.should_stop() || (seconds && elapsed() >= *seconds);
  };
  effort.spread = [&](std::size_t count, const auto& work) { in_parallel(count, threads, work); };
  const planning::Findings findings = method.plan(problem, effort);
  const double wall_seconds = elapsed();

  if (options.point > findings.drafts.size()) {
    throw InputError({"--point"}, fmt::format("the front has no point {}; write 1 to {}",
                                              options.point, findings.drafts.size()));
  }
  const planning::Draft& draft = findings.drafts[options.point - 1];
  RunResult result = enact(scenario, problem, draft);
  result.summary.wall_seconds = wall_seconds;
  const Choice plan{"plan"};
  result.summary.policy = {plan, plan, plan};
  PlanSummary& summary =
      result.summary.plan.emplace(PlanSummary{options.method,
                                              Time(Duration(draft.makespan)),
                                              Time(Duration(planning::lower_bound(problem))),
                                              findings.iterations,
                                              findings.alpha,
                                              options.effort.should_stop(),
                                              {},
                                              options.point - 1});
  for (const planning::Draft& each : findings.drafts) {
    if (has_front)
      summary.front.push_back({Time(Duration(each.makespan)), planning::cost_of(problem, each)});
  }
  return result;
}

}  // namespace takt
