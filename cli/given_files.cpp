#include "cli/given_files.h"

#include <filesystem>

#include "cli/console.h"
#include "launch/deploy/stored_rules.h"
#include "sim/generators/generators.h"

namespace takt::cli {

Scenario open_given(const ScenarioArguments& arguments) {
  Scenario scenario = open_scenario(arguments.file, arguments.overrides);
  print_notes(scenario.notes);
  return scenario;
}

Scenario open_to_run(const RunArguments& arguments) {
  Scenario scenario = open_given(arguments.scenario);
  if (arguments.state.empty()) return scenario;
  if (const std::optional<Policy> stored = stored_policy(StateDirectory(arguments.state))) {
    if (const auto note = keep_stored_routing(*stored, scenario.policy)) print_notes({*note});
  }
  return scenario;
}

std::string own_program() {
  return std::filesystem::read_symlink("/proc/self/exe");
}

}  // namespace takt::cli
