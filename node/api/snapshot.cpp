#include "node/api/snapshot.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "coordinator/entered_state.h"
#include "coordinator/release/release_rule.h"
#include "formats/scenario/scenario_writer.h"
#include "formats/values.h"
#include "formats/yaml_writer.h"
#include "node/api/snapshot_order.h"
#include "node/api/snapshot_plant.h"
#include "shop/text.h"

namespace takt {
namespace {

using JobStates = std::span<const ShopState::JobState>;

void set_machines(const ShopPicture& picture, const Names& names, Scenario& scenario) {
  const Time now = picture.state.now;
  for (std::size_t i = 0; i < picture.state.machines.size(); ++i) {
    const ShopState::MachineState& state = picture.state.machines[i];
    const MachineId id =
        scenario.names.machines.find(names.machines[picture.floor->machines.at(i).profile.id]);
    if (!id) continue;
    Machine& machine = scenario.plant.machines[id.index()];
    const FamilyId family = state.tooling.family;
    machine.set_up_for = family ? scenario.names.families.intern(names.families[family]) : family;
    machine.slowness = state.slowness;
    if (state.available > now) machine.breakdowns.push_back({now, state.available});
    machine.maintenance.insert(machine.maintenance.end(), state.maintenance.begin(),
                               state.maintenance.end());
    std::erase_if(machine.maintenance, [&](const Interval& each) { return each.to <= now; });
  }
}

/// When the first of the jobs left the pool, or will leave it. An assembly follows its parts.
Time first_release(JobStates jobs) {
  Time release = kNever;
  for (const ShopState::JobState& each : jobs) {
    if (each.job->awaited == 0) release = std::min(release, each.release);
  }
  return release;
}

/// The order's `release`, or nothing if it is left to the rule or would change nothing.
std::optional<Time> release_of(const Order& order, JobStates jobs, const ShopPicture& picture) {
  const Time now = picture.state.now;
  const Time release = first_release(jobs);
  const bool has_begun = !order.done.empty() || !order.running.empty();
  if (!order.running.empty() || (picture.request.repool && release >= now && !has_begun))
    return std::nullopt;
  const Time at = std::max(release, end_of_transport(jobs, picture.floor->transport, now));
  if (at == now && has_begun) return std::nullopt;
  return at;
}

/// Under immediate release, a `release` at the arrival matters only among other fixed releases,
/// where it keeps the orders in their sequence.
void drop_needless_releases(Scenario& scenario) {
  const auto is_plain = [](const Order& order) {
    return order.done.empty() && order.running.empty() &&
           order.release.value_or(order.arrival) == order.arrival;
  };
  if (scenario.policy.release.name != kDefaultRelease ||
      !std::ranges::all_of(scenario.orders, is_plain))
    return;
  for (Order& order : scenario.orders) order.release.reset();
}

/// Returns a remark for each order that had to be left out.
std::vector<std::string> add_orders(const ShopPicture& picture, const Names& names,
                                    Scenario& scenario) {
  std::vector<std::string> remarks;
  const RemainingRoutes routes(*picture.floor, picture.state);
  const auto order_of = [](const ShopState::JobState& each) { return each.job->id.order; };
  for (const auto& [number, accepted] : picture.orders) {
    const JobStates jobs = std::ranges::equal_range(picture.state.jobs, number, {}, order_of);
    try {
      std::optional<Order> order = remaining_order(*accepted, jobs, routes, names, scenario);
      if (!order) continue;
      order->arrival = picture.state.now;
      order->release = release_of(*order, jobs, picture);
      scenario.orders.push_back(std::move(*order));
    } catch (const InputError& error) {
      remarks.push_back(
          fmt::format("Order {} is left out: {}.", quote(accepted->id), error.what()));
    }
  }
  return remarks;
}

}  // namespace

std::string snapshot_text(const ShopPicture& picture, const Names& names,
                          const std::filesystem::path& coordinator_directory) {
  std::string plant_text = read_plant_text(coordinator_directory);
  if (picture.request.plant_only) return plant_text;

  Scenario scenario = parse_plant(plant_text);
  const Time now = picture.state.now;
  if (now < Time()) {
    throw InputError({}, fmt::format("the shop's time has not begun; take a snapshot after {}",
                                     format_instant({}, scenario)));
  }
  scenario.warm_up = now;
  set_machines(picture, names, scenario);
  std::vector<std::string> remarks = add_orders(picture, names, scenario);
  drop_needless_releases(scenario);
  for (const std::string& id : picture.paused)
    remarks.push_back(fmt::format("Order {} is paused, so it is left out.", Yaml(id).text()));
  if (scenario.orders.empty())
    remarks.emplace_back(
        "No order has work left. Add orders or arrivals before you run this file.");

  std::string text = fmt::format(
      "# A snapshot of the running shop at time {}{}.\n", format_time(now, scenario.unit),
      scenario.start ? ", which is " + format_instant(now, scenario) : "");
  for (const std::string& remark : remarks) text += "# " + remark + "\n";
  return text + editable_scenario_yaml(std::move(scenario));
}

}  // namespace takt
