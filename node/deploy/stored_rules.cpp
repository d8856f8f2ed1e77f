#include "node/deploy/stored_rules.h"

#include <fmt/core.h>

#include "agents/routing/routing_rule.h"
#include "coordinator/release/release_rule.h"
#include "node/codec.h"
#include "shop/formats/text_file.h"

namespace takt {
namespace {

/// Some release rules go only with certain routing rules, and bring their own.
bool brings_its_routing(const Choice& release) {
  return release.name == kByPlan || (!release.name.empty() && release_traits(release).has_norm);
}

bool allows_stored_routing(const Policy& stored, const Choice& release) {
  return brings_its_routing(release) == brings_its_routing(stored.release) &&
         (release.name == kByPlan) == (stored.release.name == kByPlan);
}

}  // namespace

std::optional<Policy> stored_policy(const StateDirectory& state) {
  const std::filesystem::path path = state.home("coordinator").path() / Home::kSettings;
  if (!state.holds_a_shop() || !std::filesystem::exists(path)) return std::nullopt;
  try {
    return rules_of(Codec().decode_settings(read_file(path))).policy;
  } catch (const WireError& error) {
    throw InputError({path}, fmt::format("the shop's rules cannot be read from this file: {}; put "
                                         "back a copy, or remove it and name the rules",
                                         error.what()));
  }
}

std::optional<std::string> keep_stored_routing(const Policy& stored, Policy& given) {
  const bool is_default =
      !given.goal && given.routing.name.empty() && given.routing.parameters.empty();
  if (!is_default || stored.goal || !allows_stored_routing(stored, given.release))
    return std::nullopt;
  given.routing.name = stored.routing.name;
  return fmt::format(
      "the scenario names no goal or routing, so this shop keeps its routing rule, {0}. Write "
      "'policy: {{routing: {0}}}' to confirm that; a new shop would get 'policy: {{goal: "
      "on-time}}'",
      stored.routing.name);
}

std::string rules_text(const Policy& policy) {
  return fmt::format("release {}, routing {}, dispatch {}", policy.release.text(),
                     policy.routing.text(), policy.dispatch.text());
}

}  // namespace takt
