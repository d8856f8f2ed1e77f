#pragma once

#include <optional>
#include <string>

#include "node/storage/state_directory.h"
#include "shop/policy.h"

// A shop that exists keeps its rules when a new release has other defaults.

namespace takt {

/// The policy in the coordinator's settings, with every rule named. There is none if `state` holds
/// no shop, or not its coordinator. It throws `InputError` if the settings are damaged.
std::optional<Policy> stored_policy(const StateDirectory& state);

/// If `given` leaves its goal and routing to the default, and the shop was set up with no goal, it
/// names the shop's routing rule in `given`, which so gets no goal either. It then returns a note
/// that tells the user. It throws `InputError` for an unknown release rule.
std::optional<std::string> keep_stored_routing(const Policy& stored, Policy& given);

/// The three rules of a settled policy, as "release immediate, routing priced, dispatch window".
std::string rules_text(const Policy& policy);

}  // namespace takt
