#pragma once

#include "agents/settings.h"
#include "shop/scenario.h"

// Resolves a scenario's policy into the shared settings, on which all agents agree.

namespace takt {

/// The faults that the agents must tolerate under a host.
enum class Faults : std::uint8_t {
  /// Only the faults that the scenario's `network` describes.
  scenario,
  /// Agents may crash, and packets may be lost, duplicated or late.
  any,
};

/// Returns the timeouts for a shop whose agents may crash, derived from its heartbeat interval.
LinkTiming link_timing(Duration heartbeat);

/// Returns the shared settings, with every default of the policy filled in. It throws `InputError`
/// for an unknown rule, a bad parameter, or rules that cannot be combined.
HouseRules resolve_house_rules(const Scenario& scenario, Faults faults = Faults::scenario);

/// Returns the goal that the policy names, or else the one that its rules imply. There is none if
/// the policy chooses a routing rule other than that of the goals, or a release rule that has its
/// own routing. It throws `InputError` for an unknown release rule.
std::optional<Goal> goal_of(const Policy& policy);
/// Returns the routing rule that the policy names, or else the default for its goal or its release
/// rule. It throws `InputError` for an unknown release rule.
RuleSpec routing_of(const Policy& policy);

}  // namespace takt
