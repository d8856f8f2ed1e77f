#pragma once

#include <optional>
#include <string>

#include "node/storage/state_directory.h"
#include "shop/policy.h"

// A shop that exists keeps its rules when a new release has other defaults.

// Lets an existing shop keep its rules when a new version of Takt has other defaults.
namespace takt {

/// Returns the policy in the coordinator's settings, in which every rule is named. It is empty if
/// `state` has no shop, or lacks the coordinator's settings. It throws `InputError` if they are
/// damaged.
std::optional<Policy> stored_policy(const StateDirectory& state);

/// Copies the name of the stored routing rule into `given`, if `given` would get the default goal
/// and the shop was set up without a goal. `given` then gets no default goal. A routing rule that
/// was implied by the release rule is not copied.
///
/// It returns a note for the user if it changed `given`. It throws `InputError` for an unknown
/// release rule.
std::optional<std::string> keep_stored_routing(const Policy& stored, Policy& given);

/// Lists the three rules of a resolved policy, such as "release immediate, routing priced, dispatch
/// window".
std::string rules_text(const Policy& policy);

}  // namespace takt
