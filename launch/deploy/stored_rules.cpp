#include "launch/deploy/stored_rules.h"

#include <fmt/core.h>

#include "coordinator/settings/house_rules.h"
#include "formats/yaml_writer.h"
#include "node/storage/settings_file.h"
#include "node/wire/codec.h"

namespace takt {
namespace {

bool takes_default_goal(const Policy& policy) {
  return !policy.goal && policy.routing.name.empty() && goal_of(policy) == Goal::on_time;
}

}  // namespace

std::optional<Policy> stored_policy(const StateDirectory& state) {
  const NodeDirectory coordinator = state.node_directory("coordinator");
  const std::filesystem::path path = coordinator.path() / NodeDirectory::kSettings;
  if (!state.contains_shop() || !std::filesystem::exists(path)) return std::nullopt;
  try {
    return rules_of(Codec().decode_settings(read_settings_file(coordinator))).policy;
  } catch (const WireError& error) {
    throw InputError({path}, fmt::format("the shop's rules cannot be read from this file: {}; put "
                                         "back a copy, or remove it and name the rules",
                                         error.what()));
  }
}

std::optional<std::string> keep_stored_routing(const Policy& stored, Policy& given) {
  // A routing rule that the release rule implied, as `plan` does, is not kept without that rule.
  const bool came_with_release = !takes_default_goal({.release = stored.release});
  if (!takes_default_goal(given) || stored.goal || came_with_release) return std::nullopt;
  given.routing.name = stored.routing.name;
  return fmt::format(
      "the scenario names no goal or routing, so this shop keeps its routing rule, {0}. Write "
      "'policy: {{routing: {1}}}' to confirm that; a new shop would get 'policy: {{goal: "
      "on-time}}'",
      stored.routing.name, Yaml(stored.routing.name).text());
}

std::string rules_text(const Policy& policy) {
  return fmt::format("release {}, routing {}, dispatch {}", policy.release.text(),
                     policy.routing.text(), policy.dispatch.text());
}

}  // namespace takt
