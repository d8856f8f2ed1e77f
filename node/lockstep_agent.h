#pragma once

#include <string>

// Runs one agent as a process on the virtual clock, in lockstep with a simulator.
namespace takt {

/// Runs the agent `name` (in the form of `Address::text`) for the simulator at the ZeroMQ
/// `endpoint`, until the simulator closes the connection. It throws `InputError` if either argument
/// is malformed, and `std::runtime_error` if the simulator is not listening or violates the
/// protocol.
void run_lockstep_agent(const std::string& name, const std::string& endpoint);

/// Asks the kernel to kill this process when its parent ends, even if this process is busy or
/// stopped. If the parent is no longer the process `parent`, this process is killed at once.
void end_with_parent(int parent);

}  // namespace takt
