#pragma once

#include <string>

#include "node/storage/state_directory.h"

// A driver is the process that connects a machine's agent to the real device.
namespace takt {

/// Runs the driver `name` ("controller/NAME") of a deployed shop, until the process is killed. It
/// translates between the controller protocol and the device's own protocol. It is a separate
/// process, so a slow device cannot delay the agent.
///
/// `fresh` is as for `NodeEnvironment`. It throws `InputError` if its files cannot be used, and
/// `std::runtime_error` if the driver is already running or cannot listen.
[[noreturn]] void run_driver(const std::string& name, const StateDirectory& state, bool fresh);

}  // namespace takt
