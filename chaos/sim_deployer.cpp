#include "chaos/sim_deployer.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "sim/generators/generators.h"

namespace takt {
namespace {

bool serves(const Stage& stage, MachineId machine) {
  return std::ranges::count(stage.machines, machine) > 0;
}

std::ptrdiff_t count_stages_of(const std::vector<Stage>& stages, MachineId machine) {
  return std::ranges::count_if(stages, [&](const Stage& stage) { return serves(stage, machine); });
}

/// Whether the stages suit a `ShopVersion`.
bool is_valid_layout(const std::vector<Stage>& stages) {
  std::set<MachineId> machines;
  for (const Stage& stage : stages) {
    if (stage.machines.empty()) return false;
    machines.insert(stage.machines.begin(), stage.machines.end());
  }
  return !machines.empty() && machines.rbegin()->index() + 1 == machines.size();
}

/// An order that is entered with a running operation names a machine, which must be in its stage.
bool has_fixed_layout(const Scenario& scenario) {
  return std::ranges::any_of(scenario.orders,
                             [](const Order& order) { return !order.running.empty(); });
}

}  // namespace

SimDeployer::SimDeployer(SimCluster& cluster, Random random, Restart restart, TrialResult& result)
    : cluster_(&cluster),
      scenario_(&cluster.scenario()),
      random_(random),
      restart_(std::move(restart)),
      result_(&result),
      latest_(cluster.installed(Address::coordinator())) {}

void SimDeployer::deploy_part_of_shop() {
  if (has_fixed_layout(*scenario_) || random_.chance(0.5)) return;
  std::vector<Stage> stages = latest_->stages();
  if (random_.chance(0.5)) {
    stages.pop_back();
  } else {
    for (Stage& stage : stages)
      std::erase(stage.machines, MachineId(scenario_->plant.machines.size() - 1));
  }
  if (!is_valid_layout(stages)) return;
  latest_ = std::make_shared<ShopVersion>(*scenario_, std::move(stages), scenario_->policy);
  result_->has_changed_layout = true;
  for (const Address agent : cluster_->agents()) cluster_->install(agent, latest_);
}

void SimDeployer::redeploy(Time until) {
  if (cluster_->timeline().now() <= installed_by_) return;
  Draft next = draft();
  if (const std::optional<std::string> change = draw_change(next))
    roll_out(std::move(next), *change, until);
}

void SimDeployer::complete_shop() {
  Draft next = draft();
  if (const std::optional<std::string> change = add_what_is_missing(next))
    roll_out(std::move(next), *change, cluster_->timeline().now());
}

std::optional<std::string> SimDeployer::draw_change(Draft& draft) {
  const int choice = random_.integer(0, 5);
  std::optional<std::string> change;
  if (choice < 3 && !has_fixed_layout(*scenario_))
    change = change_machine(draft, choice != 0, choice != 1);
  if (choice == 3) change = add_what_is_missing(draft);
  return change ? change : change_rules(draft);
}

/// The new rules are those of a goal, or those that the generator `tangle` draws.
std::optional<std::string> SimDeployer::change_rules(Draft& draft) {
  if (!std::exchange(has_own_rules_, false) && random_.chance(0.6)) {
    has_own_rules_ = true;
    draft.policy = scenario_->policy;
  } else if (random_.chance(0.25)) {
    draft.policy = {.goal = random_.chance(0.5) ? Goal::on_time : Goal::just_in_time};
  } else {
    const std::string seed = std::to_string(random_.integer(1, 1'000'000));
    draft.policy =
        open_scenario_text("generate: {shop: tangle, orders: 1}", "rules", {{"seed", seed, "seed"}})
            .policy;
  }
  Scenario changed = latest_->scenario();
  changed.policy = draft.policy;
  const Policy rules = resolve_house_rules(changed).policy;
  return fmt::format("release {}, routing {}, dispatch {}", rules.release.name, rules.routing.name,
                     rules.dispatch.name);
}

std::optional<std::string> SimDeployer::change_machine(Draft& draft, bool joins, bool leaves) {
  const auto draw = [&](std::size_t count) {
    return static_cast<std::size_t>(random_.integer(0, static_cast<int>(count) - 1));
  };
  const StageId from(draw(draft.stages.size()));
  const StageId to(draw(draft.stages.size()));
  std::vector<MachineId>& machines = draft.stages[from.index()].machines;
  const MachineId machine = machines[draw(machines.size())];
  if ((joins && serves(draft.stages[to.index()], machine)) || (leaves && machines.size() == 1) ||
      (!joins && count_stages_of(draft.stages, machine) == 1))
    return std::nullopt;

  const Names& names = scenario_->names;
  std::string change = names.machines[machine];
  if (leaves) {
    std::erase(machines, machine);
    change += " leaves " + names.stages[from];
  }
  if (joins) {
    draft.stages[to.index()].machines.push_back(machine);
    change += " joins " + names.stages[to];
  }
  return change;
}

std::optional<std::string> SimDeployer::add_what_is_missing(Draft& draft) const {
  const std::vector<Stage>& all = scenario_->plant.stages;
  const Names& names = scenario_->names;
  if (draft.stages.size() < all.size()) {
    draft.stages.push_back(all.back());
    return names.stages.all().back() + " is added";
  }
  const MachineId last(names.machines.size() - 1);
  if (latest_->has(Address::of(last))) return std::nullopt;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (serves(all[i], last)) draft.stages[i].machines.push_back(last);
  }
  return names.machines[last] + " is added";
}

void SimDeployer::roll_out(Draft draft, const std::string& change, Time until) {
  result_->has_changed_layout =
      result_->has_changed_layout ||
      !std::ranges::equal(draft.stages, latest_->stages(), {}, &Stage::machines, &Stage::machines);
  latest_ = std::make_shared<ShopVersion>(*scenario_, std::move(draft.stages),
                                          std::move(draft.policy), latest_.get());
  installed_by_ = until;
  ++result_->injected[Fault::redeploy];
  cluster_->trace("redeploy: " + change);
  Timeline& timeline = cluster_->timeline();
  for (const Address agent : cluster_->agents()) {
    timeline.after((until - timeline.now()).scaled(random_.fraction()),
                   [this, agent] { install(agent); });
  }
}

/// An agent that a fault keeps down reads the new settings when that fault ends.
void SimDeployer::install(Address agent) {
  const bool is_new = !cluster_->installed(agent)->has(agent);
  cluster_->install(agent, latest_);
  cluster_->trace("install " + agent.text(scenario_->names));
  std::vector<SimProcess*> stopped;
  for (SimProcess& process : cluster_->copies(agent)) {
    if (!is_new && !process.is_up()) continue;
    process.stop();
    stopped.push_back(&process);
  }
  if (random_.chance(0.5)) std::ranges::reverse(stopped);
  for (SimProcess* process : stopped) restart_(*process);
}

}  // namespace takt
