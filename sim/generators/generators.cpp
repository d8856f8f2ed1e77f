#include "sim/generators/generators.h"

#include <algorithm>
#include <array>

#include "agents/routing/rules.h"
#include "coordinator/settings/house_rules.h"
#include "sim/generators/shops.h"

namespace takt {
namespace {

struct GeneratorEntry {
  std::string_view name;
  std::string_view summary;
  generators::PolicyDefaults (*generate)(ParameterReader&, Scenario&);
};

constexpr auto kGenerators = std::to_array<GeneratorEntry>({
    {"flow-shop",
     "unequal machines in a row of stages (stages, products, orders, due, load, later_load, "
     "change_after)",
     generators::flow_shop},
    {"mould-shop",
     "one-off assemblies with alternative routes (disturbance, rate, duration, orders, early_cost)",
     generators::mould_shop},
    {"flow-line",
     "equal machines with setups between jobs (stages, orders, load, setup_ratio, skip, "
     "early_cost)",
     generators::flow_line},
    {"assembly-tree", "one complex product, to plan (operations, machines, one_of, any_order)",
     generators::assembly_tree},
    {"make-to-order",
     "an ordinary factory with shifts, lots and setups (load, tightness, orders, days, backlog, "
     "stages, products, early_cost)",
     generators::make_to_order},
    {"job-shop",
     "every job visits each machine once, in random order (load, orders, machines, due, "
     "early_cost)",
     generators::job_shop},
    {"flexible-job-shop",
     "weighted jobs with a choice of machines (load, orders, machines, due, early_cost)",
     generators::flexible_job_shop},
    {"work-centres",
     "pairs of unequal machines, visited in random order (times, due, load, orders, stages, "
     "early_cost)",
     generators::work_centres},
    {"workload-shop",
     "the job shop of workload control, with routes of any length (load, orders, machines, "
     "early_cost)",
     generators::workload_shop},
    {"tangle", "a small random mix of every feature and policy, for tests (orders)",
     generators::tangle},
});

void apply_defaults(const generators::PolicyDefaults& defaults, Scenario& scenario) {
  Policy& policy = scenario.policy;
  const bool is_default = !policy.goal && goal_of(policy) == Goal::on_time;
  if (is_default && policy.routing.name.empty()) policy.routing.name = defaults.routing;
  RuleSpec& dispatch = policy.dispatch;
  if (dispatch.name.empty() && !defaults.dispatch.empty() && !goal_of(policy) &&
      routing_traits(routing_of(scenario.policy)).dispatch.empty())
    dispatch.name = defaults.dispatch;
  RuleSpec& routing = scenario.policy.routing;
  const bool uses_ctf = routing.name.starts_with("brs+") && routing::Additions(routing).ctf;
  if (defaults.ctf_beta && uses_ctf &&
      std::ranges::count(routing.parameters, "beta", &Parameter::key) == 0) {
    routing.parameters.push_back({"beta", format_duration(*defaults.ctf_beta, scenario.unit)});
  }
}

template <typename Load>
Scenario load_generating(const std::vector<Override>& overrides, const Load& load) {
  generators::PolicyDefaults defaults;
  const auto generate = [&](const RuleSpec& spec, Scenario& scenario) {
    ParameterReader parameters(spec, scenario.unit);
    defaults = row_named(kGenerators, spec.name, spec, "shop").generate(parameters, scenario);
    parameters.finish();
  };
  Scenario scenario = load(LoadOptions{overrides, generate});
  if (defaults.adjust_policy != nullptr) defaults.adjust_policy(scenario.policy);
  apply_defaults(defaults, scenario);
  return scenario;
}

}  // namespace

Scenario open_scenario(const std::string& path, const std::vector<Override>& overrides) {
  return load_generating(overrides,
                         [&](const LoadOptions& options) { return load_scenario(path, options); });
}

Scenario open_scenario_text(std::string_view bytes, const std::string& path,
                            const std::vector<Override>& overrides) {
  return load_generating(
      overrides, [&](const LoadOptions& options) { return parse_scenario(bytes, path, options); });
}

std::vector<Listing> list_generators() {
  return listing_of(kGenerators);
}

}  // namespace takt
