#include <string>

#include "report/json_text.h"
#include "report/summary_text.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Raised only when a key changes its meaning or goes; new keys join without it.
constexpr int kSummaryFormat = 1;

std::string number_or_null(std::optional<double> value) {
  return value ? json_number(*value) : "null";
}

/// A rule in the form that a scenario file takes.
std::string rule_json(const RuleSpec& choice) {
  JsonMembers members{{"rule", json_string(choice.name)}};
  for (const Parameter& parameter : choice.parameters) {
    const auto number = parse_number(parameter.value);
    members.emplace_back(parameter.key,
                         number ? json_number(*number) : json_string(parameter.value));
  }
  return json_object(members);
}

std::string policy_json(const Policy& policy, TimeUnit unit) {
  JsonMembers members{
      {"release", rule_json(policy.release)},
      {"routing", rule_json(policy.routing)},
      {"dispatch", rule_json(policy.dispatch)},
      {"forecasts", json_string(policy.forecasts == Forecasts::ask ? "ask" : "publish")},
      {"breakdowns", json_string(policy.breakdowns == OnBreakdown::wait ? "wait" : "reroute")},
  };
  if (policy.patience) members.emplace_back("patience", format_duration(*policy.patience, unit));
  if (policy.goal) members.emplace_back("goal", json_string(name_of(*policy.goal)));
  if (policy.service) members.emplace_back("service", json_number(*policy.service));
  return json_block(members);
}

std::string times_json(const MachineTimes& times, TimeUnit unit) {
  return json_object({
      {"working", format_duration(times.working, unit)},
      {"setup", format_duration(times.setup, unit)},
      {"down", format_duration(times.down, unit)},
      {"off_shift", format_duration(times.off_shift, unit)},
      {"idle", format_duration(times.idle, unit)},
      {"utilisation", json_number(utilisation_of(times))},
  });
}

std::string machines_json(const Scenario& scenario, const Summary& summary) {
  JsonMembers members;
  for (std::size_t i = 0; i < summary.machines.size(); ++i) {
    members.emplace_back(scenario.names.machines[MachineId(i)],
                         times_json(summary.machines[i], scenario.unit));
  }
  return json_block(members);
}

}  // namespace

std::string summary_json(const Scenario& scenario, const Summary& summary) {
  const TimeUnit unit = scenario.unit;
  const bool overloaded = !summary.overload.empty();
  JsonMembers members{
      {"orders", std::to_string(summary.orders)},
      {"completed", std::to_string(summary.completed)},
      {"operations", std::to_string(summary.operations)},
      {"makespan", format_time(summary.makespan, unit)},
      {"mean_flow_time", json_number(summary.mean_flow_time)},
      {"mean_floor_time", json_number(summary.mean_floor_time)},
      {"mean_assembly_delay", json_number(summary.mean_assembly_delay)},
      {"mean_earliness", json_number(summary.mean_earliness)},
      {"mean_tardiness", json_number(summary.mean_tardiness)},
      {"mean_et", json_number(summary.mean_et)},
      {"rer", json_number(summary.rer)},
      {"percent_tardy", json_number(summary.percent_tardy)},
      {"utilisation", json_number(summary.utilisation())},
      {"messages", std::to_string(summary.messages)},
      {"wall_seconds", json_number(summary.wall_seconds)},
      {"format", std::to_string(kSummaryFormat)},
      {"name", json_string(scenario.name)},
      {"time_unit", json_string(name_of(unit))},
      {"seed", std::to_string(scenario.seed)},
      {"policy", policy_json(summary.policy, unit)},
      {"processes", std::to_string(summary.processes)},
      {"warm_up", format_time(scenario.warm_up, unit)},
      {"end", format_time(summary.end, unit)},
      {"cancelled", std::to_string(summary.cancelled)},
      {"unfinished", std::to_string(summary.unfinished)},
      {"measured", std::to_string(summary.measured)},
      {"with_due_date", std::to_string(summary.with_due_date)},
      {"mean_pool_time", json_number(summary.mean_pool_time)},
      {"mean_cost", json_number(summary.mean_cost)},
      {"mean_forecast_error", number_or_null(summary.mean_forecast_error)},
      {"percent_as_promised", number_or_null(summary.percent_as_promised)},
      {"mean_promise_width", json_number(summary.mean_promise_width)},
      {"mean_decision_delay", json_number(summary.mean_decision_delay)},
      {"rejects", json_number(summary.rejects)},
      {"reworks", std::to_string(summary.reworks)},
      {"overloaded", overloaded ? "true" : "false"},
      {"overload_reason", overloaded ? json_string(summary.overload) : "null"},
      {"percent_on_time", number_or_null(summary.percent_on_time())},
      {"weighted_percent_tardy", json_number(summary.weighted_percent_tardy)},
      {"mean_weighted_tardiness", json_number(summary.mean_weighted_tardiness)},
      {"max_flow_time", json_number(summary.max_flow_time)},
      {"mean_wip", json_number(summary.mean_wip())},
      {"mean_floor_wip", json_number(summary.mean_floor_wip())},
      {"throughput", json_number(summary.throughput())},
      {"machine_time", times_json(summary.machine_time(), unit)},
      {"machines", machines_json(scenario, summary)},
  };
  if (summary.plan) members.emplace_back("plan", plan_json(*summary.plan, unit));
  return json_block(members) + "\n";
}

}  // namespace takt
