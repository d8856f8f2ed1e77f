#include "study/plan/plan_scenario.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/values.h"
#include "planning/bounds/bounds.h"
#include "shop/random_events.h"
#include "study/parallel.h"
#include "study/plan/make_snapshot.h"
#include "study/plan/read_schedule.h"
#include "study/plan/replay_plan.h"
#include "study/plan/rule_plans.h"
#include "study/plan/search_plan.h"

namespace takt {
namespace {

using planning::Objective;

constexpr double kShareOfTimeForRules = 0.3;

std::optional<double> seconds_for(const planning::Method& method, const PlanOptions& options) {
  const bool is_search = method.solve == planning::tabu || method.solve == planning::anneal;
  return !options.seconds && !options.params.iterations && is_search ? PlanOptions::kDefaultSeconds
                                                                     : options.seconds;
}

/// One run of `takt plan`, on a scenario that has only what the plan may know.
class PlanMaker {
 public:
  PlanMaker(const Scenario& scenario, const PlanOptions& options)
      : scenario_(&scenario),
        options_(&options),
        method_(&method_of(options)),
        limit_(seconds_for(*method_, options)),
        shop_(make_snapshot(scenario)),
        problem_(shop_) {
    if (!options.keep.path.empty()) earlier_.emplace(options.keep, scenario, problem_);
    bound_ = planning::bound_of(problem_, options.objective);
    if (bound_.value > kLongestTime.real() && options.objective == Objective::makespan) return;
    rules_ =
        plan_by_rules(scenario, problem_, options.objective,
                      {options.threads, [&] { return limit_.share_used() >= kShareOfTimeForRules; },
                       options.params.should_stop});
  }

  RunResult run() const {
    const planning::Problem& searched = earlier_ ? earlier_->rest() : problem_;
    const planning::SolveResult solved =
        search_plan(*method_, searched, starts_of(searched), params());
    const double wall_seconds = limit_.elapsed();
    if (options_->point > solved.solutions.size()) {
      throw InputError({"--point"}, fmt::format("the front has no point {}; write 1 to {}",
                                                options_->point, solved.solutions.size()));
    }
    const planning::Solution& taken = solved.solutions[options_->point - 1];
    const planning::Solution solution = earlier_ ? earlier_->joined_with(taken) : taken;
    const RuleSpec plan{"plan"};
    RunResult result = replay_plan(*scenario_, problem_, solution,
                                   {.policy = {plan, plan, plan}, .wall_seconds = wall_seconds});
    result.summary.plan = summary_of(solved, solution);
    return result;
  }

 private:
  std::vector<planning::Solution> starts_of(const planning::Problem& searched) const {
    std::vector<planning::Solution> starts;
    if (earlier_) starts = earlier_->starts();
    for (const RulePlan& plan : rules_) {
      const auto rows = rows_of_tasks(searched, plan.schedule);
      starts.push_back(solution_of_rows(searched, rows, false));
      if (options_->objective == Objective::cost)
        starts.push_back(solution_of_rows(searched, rows, true));
    }
    return starts;
  }

  planning::SolveParams params() const {
    planning::SolveParams params = options_->params;
    params.seed = scenario_->seed;
    if (method_->solve == planning::nsga2 && !options_->seconds && !params.iterations)
      params.iterations = PlanOptions::kDefaultGenerations;
    // With a limit on iterations, the number of searchers is fixed, so that every computer gives
    // the same result.
    const int threads = options_->threads > 0
                            ? options_->threads
                            : static_cast<int>(std::thread::hardware_concurrency());
    if (!params.iterations) params.searchers = std::max(threads, 1);
    params.time_used = [this] { return limit_.share_used(); };
    params.parallel_for = [threads](std::size_t count, const auto& work) {
      in_parallel(count, threads, work);
    };
    params.on_progress = [this](double value) { options_->on_progress(as_measure(value)); };
    params.criteria = {.objective = options_->objective};
    if (earlier_) params.criteria.kept = earlier_->kept_tasks();
    params.bound = bound_;
    return params;
  }

  /// Converts a `Score::value` to the measure of a summary.
  double as_measure(double value) const {
    const auto orders = std::ranges::count_if(problem_.orders(), [&](const auto& order) {
      return options_->objective == Objective::cost || order.spec->due != kNever;
    });
    const bool is_mean = options_->objective != Objective::makespan && orders > 0;
    return value / length_of(scenario_->unit).real() / (is_mean ? static_cast<double>(orders) : 1);
  }

  planning::Score score_of(const planning::Solution& solution) const {
    return planning::score_of(problem_, solution, options_->objective);
  }

  PlanSummary summary_of(const planning::SolveResult& solved,
                         const planning::Solution& solution) const {
    const double value = score_of(solution).value;
    const bool is_optimal = planning::Score{value}.reaches(bound_);
    PlanSummary summary{.method = std::string(method_->name),
                        .objective = std::string(name_of(options_->objective)),
                        .value = as_measure(value),
                        .lower_bound = as_measure(is_optimal ? value : bound_.value),
                        .iterations = solved.iterations,
                        .alpha = solved.alpha,
                        .interrupted = options_->params.should_stop(),
                        .point = options_->point - 1};
    for (const RulePlan& plan : rules_) {
      const double of_rule = as_measure(score_of(plan.solution).value);
      if (!summary.best_rule || of_rule < summary.best_rule->value)
        summary.best_rule = {plan.rule, of_rule};
    }
    summary.rules = rules_.size();
    if (earlier_) summary.changes = earlier_->changes_in(solution);
    if (method_->solve != planning::nsga2) return summary;
    for (const planning::Solution& each : solved.solutions) {
      summary.front.push_back({std::max(Time(Duration(each.makespan)), end_of_running_work(shop_)),
                               planning::cost_of(problem_, each)});
    }
    return summary;
  }

  const Scenario* scenario_;
  const PlanOptions* options_;
  const planning::Method* method_;
  TimeLimit limit_;
  Snapshot shop_;
  planning::Problem problem_;
  std::optional<EarlierPlan> earlier_;
  planning::Score bound_;
  std::vector<RulePlan> rules_;
};

bool has_due_dates(const Scenario& scenario) {
  return scenario.arrivals.has_value() ||
         std::ranges::any_of(scenario.orders, [](const Order& each) { return each.due != kNever; });
}

}  // namespace

Objective objective_named(const std::string& name) {
  const auto& names = planning::kObjectiveNames;
  return static_cast<Objective>(
      read_word(option_value("--objective", name), {names.begin(), names.end()}));
}

const planning::Method& method_of(const PlanOptions& options) {
  const KeepOptions& keep = options.keep;
  const bool needs_anneal = options.objective != Objective::makespan || !keep.path.empty();
  const std::string implied = needs_anneal ? "anneal" : "tabu";
  const planning::Method& method =
      planning::method_named({options.method.empty() ? implied : options.method, {}, {"--method"}});
  const planning::SolveParams& params = options.params;
  if (method.solve != planning::mfisa && (params.alpha || !params.pos || !params.pops))
    throw InputError({}, "--alpha, --no-pos and --no-pops are for --method mfisa");
  if (method.solve != planning::nsga2 && options.point != 1)
    throw InputError({}, "--point is for --method nsga2");
  if (method.solve != planning::anneal && needs_anneal)
    throw InputError({}, "--keep, and an --objective other than makespan, are for --method anneal");
  if (keep.path.empty() && !(keep.freeze.empty() && keep.move_cost.empty()))
    throw InputError({}, "--freeze and --move-cost need --keep, with an earlier schedule.csv");
  return method;
}

std::vector<std::string> prepare_for_planning(Scenario& scenario, const PlanOptions& options) {
  std::vector<std::string> notes;
  if (method_of(options).solve == planning::nsga2 && add_costs_if_none(scenario))
    notes.emplace_back("the shop has no due dates or workers, so it gets those of Aribi et al.");
  if (options.objective == Objective::tardiness && !has_due_dates(scenario))
    notes.emplace_back("no order has a due date, so every plan has a tardiness of 0");
  if (has_random_events(scenario)) {
    notes.emplace_back(options.foresees
                           ? "the plan foresees this seed's random failures and cancellations, "
                             "which no real shop could"
                           : "the plan leaves out random failures and cancellations; --foresee "
                             "plans around those of this seed");
  }
  return notes;
}

RunResult plan_scenario(const Scenario& scenario, const PlanOptions& options) {
  if (options.foresees || !has_random_events(scenario)) return PlanMaker(scenario, options).run();
  RunResult result = PlanMaker(without_random_events(scenario), options).run();
  result.summary.omits_random_events = true;
  return result;
}

}  // namespace takt
