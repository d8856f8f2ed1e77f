#pragma once

#include <string>

namespace takt {

/// Is the agent `name` (as `Address::text` gives it) for the simulator at the ZeroMQ `endpoint`,
/// until that closes the connection. It throws `InputError` if either is malformed, and
/// `std::runtime_error` if the simulator is not there or breaks the protocol.
void serve_simulator(const std::string& name, const std::string& endpoint);

/// Has the kernel kill this process when its parent ends, even if it is busy or stopped by then. It
/// kills it now if the parent is no longer `parent`.
void end_with_parent(int parent);

}  // namespace takt
