#include <string>

#include "formats/json.h"
#include "report/planned_times.h"
#include "report/summary_text.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Raise this only when a key is removed or changes its meaning, not for a new key.
constexpr int kSummaryFormat = 1;

/// A rule in the form that a scenario file takes.
Json rule_json(const RuleSpec& rule) {
  Json::Members members{{"rule", rule.name}};
  for (const Parameter& parameter : rule.parameters) {
    const auto number = parse_number(parameter.value);
    members.emplace_back(parameter.key, number ? Json(*number) : Json(parameter.value));
  }
  return Json::object(members);
}

Json policy_json(const Policy& policy, TimeUnit unit) {
  Json::Members members{
      {"release", rule_json(policy.release)},
      {"routing", rule_json(policy.routing)},
      {"dispatch", rule_json(policy.dispatch)},
      {"forecasts", policy.forecasts == Forecasts::ask ? "ask" : "publish"},
      {"breakdowns", policy.breakdowns == OnBreakdown::wait ? "wait" : "reroute"},
  };
  if (policy.patience) members.emplace_back("patience", Json::duration(*policy.patience, unit));
  if (policy.goal) members.emplace_back("goal", name_of(*policy.goal));
  if (policy.service) members.emplace_back("service", *policy.service);
  return Json::block(members);
}

Json times_json(const MachineTimes& times, TimeUnit unit) {
  return Json::object({
      {"working", Json::duration(times.working, unit)},
      {"setup", Json::duration(times.setup, unit)},
      {"down", Json::duration(times.down, unit)},
      {"off_shift", Json::duration(times.off_shift, unit)},
      {"idle", Json::duration(times.idle, unit)},
      {"utilisation", utilisation_of(times)},
  });
}

Json machines_json(const Scenario& scenario, const Summary& summary) {
  Json::Members members;
  for (std::size_t i = 0; i < summary.machines.size(); ++i) {
    members.emplace_back(scenario.names.machines[MachineId(i)],
                         times_json(summary.machines[i], scenario.unit));
  }
  return Json::block(members);
}

}  // namespace

Json summary_json(const Scenario& scenario, const Summary& summary) {
  const TimeUnit unit = scenario.unit;
  Json::Members members{
      {"orders", summary.orders},
      {"completed", summary.completed},
      {"operations", summary.operations},
      {"makespan", Json::time(summary.makespan, unit)},
      {"mean_flow_time", summary.mean_flow_time},
      {"mean_floor_time", summary.mean_floor_time},
      {"mean_assembly_delay", summary.mean_assembly_delay},
      {"mean_earliness", summary.mean_earliness},
      {"mean_tardiness", summary.mean_tardiness},
      {"mean_et", summary.mean_et},
      {"rer", summary.rer},
      {"percent_tardy", summary.percent_tardy},
      {"utilisation", summary.utilisation()},
      {"messages", summary.messages},
      {"wall_seconds", summary.wall_seconds},
      {"format", kSummaryFormat},
      {"name", scenario.name},
      {"time_unit", name_of(unit)},
      {"seed", scenario.seed},
      {"policy", policy_json(summary.policy, unit)},
      {"processes", summary.processes},
      {"warm_up", Json::time(scenario.warm_up, unit)},
      {"end", Json::time(summary.end, unit)},
      {"cancelled", summary.cancelled},
      {"unfinished", summary.unfinished},
      {"measured", summary.measured},
      {"with_due_date", summary.with_due_date},
      {"mean_pool_time", summary.mean_pool_time},
      {"mean_cost", summary.mean_cost},
      {"mean_forecast_error", summary.mean_forecast_error},
      {"percent_as_promised", summary.percent_as_promised},
      {"mean_promise_width", summary.mean_promise_width},
      {"mean_decision_delay", summary.mean_decision_delay},
      {"rejects", summary.rejects},
      {"reworks", summary.reworks},
      {"overloaded", !summary.overload.empty()},
      {"overload_reason", Json::string_or_null(summary.overload)},
      {"percent_on_time", summary.percent_on_time()},
      {"weighted_percent_tardy", summary.weighted_percent_tardy},
      {"mean_weighted_tardiness", summary.mean_weighted_tardiness},
      {"max_flow_time", summary.max_flow_time},
      {"mean_wip", summary.mean_wip()},
      {"mean_floor_wip", summary.mean_floor_wip()},
      {"throughput", summary.throughput()},
      {"machine_time", times_json(summary.machine_time(), unit)},
      {"machines", machines_json(scenario, summary)},
  };
  if (summary.plan) members.emplace_back("plan", plan_json(*summary.plan, unit));
  if (const auto& period = summary.period) {
    members.emplace_back("period", Json::object({{"from", Json::time(period->span.from, unit)},
                                                 {"to", Json::time(period->span.to, unit)}}));
    members.emplace_back("notes", Json::array(period->notes));
    members.emplace_back("planned_against_actual", planned_times_json(scenario, *period));
  }
  return Json::block(members);
}

}  // namespace takt
