#include "node/api/snapshot_plant.h"

#include "formats/scenario/load.h"
#include "formats/scenario/scenario_writer.h"
#include "formats/text_file.h"

namespace takt {
namespace {

constexpr const char* kPlantFile = "scenario.yaml";

}  // namespace

void store_plant(const NodeDirectory& coordinator, Scenario scenario, const Policy& resolved) {
  // The rules are named, so that a later release with other defaults simulates the same ones. The
  // other defaults of a resolved policy are for the wall clock.
  Policy& policy = scenario.policy;
  policy.goal = resolved.goal;
  policy.release = resolved.release;
  policy.routing = resolved.routing;
  policy.dispatch = resolved.dispatch;
  scenario.hosts.clear();
  scenario.database.reset();
  scenario.warm_up = {};
  scenario.measured_orders = {};
  scenario.until = kNever;
  for (Machine& machine : scenario.plant.machines) {
    machine.controller = {};
    machine.breakdowns.clear();
  }
  coordinator.write(kPlantFile, plant_yaml(scenario));
}

std::string read_plant_text(const std::filesystem::path& coordinator_directory) {
  const std::filesystem::path path = coordinator_directory / kPlantFile;
  if (std::filesystem::exists(path)) return read_file(path);
  throw InputError({},
                   "the coordinator has no copy of its scenario, because an earlier release of "
                   "Takt deployed it; deploy again, which keeps its orders");
}

Scenario parse_plant(const std::string& text) {
  return parse_scenario(text, std::string("the coordinator's ") + kPlantFile,
                        {.is_plant_only = true});
}

}  // namespace takt
