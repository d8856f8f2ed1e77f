#pragma once

#include "agents/settings.h"
#include "shop/scenario.h"

namespace takt {

/// What can go wrong under a host.
enum class Faults : std::uint8_t {
  scenario,  ///< only what the scenario's `network` says
  any,       ///< agents may die, and packets be lost, repeated or late
};

/// Where agents may die.
LinkTiming link_timing(Duration heartbeat);

/// The scenario's policy with every default filled in. It throws `InputError` for an unknown rule
/// or parameter, and for a combination that has no meaning.
HouseRules resolve_house_rules(const Scenario& scenario, Faults faults = Faults::scenario);

/// The policy's own goal, or the one that its rules imply. There is none if it names a routing rule
/// other than the goals' own, or a release rule that brings one. It throws `InputError`.
std::optional<Goal> goal_of(const Policy& policy);
/// The policy's own, or the default for its goal or release rule. It throws `InputError`.
RuleSpec routing_of(const Policy& policy);

}  // namespace takt
