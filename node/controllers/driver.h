#pragma once

#include <string>

#include "node/storage/state_directory.h"
#include "shop/rule_spec.h"

namespace takt {

/// The text of a driver's `NodeDirectory::kControllerSettings`.
std::string controller_settings(const RuleSpec& controller, Duration heartbeat);

/// Is the party "controller/NAME" of a deployed shop, until the process is killed. It speaks the
/// controller protocol to the machine's agent, and the machine's own to the machine; as it is a
/// process apart, a slow machine cannot hold up the agent. It throws as a `NodeEnvironment` does.
[[noreturn]] void drive_machine(const std::string& name, const StateDirectory& state, bool fresh);

}  // namespace takt
