#pragma once

#include <string>

#include "sim/agent_backend.h"

namespace takt {

/// Returns a factory of backends that run each agent as a real process, `program agent NAME ...`,
/// in lockstep with the simulator over ZeroMQ. `program` is the path of `takt`.
///
/// The processes end with the backend, or with the thread that made it, and leave no files. If one
/// dies or breaks the protocol, the backend throws a `std::runtime_error` that names it. The
/// backend waits for a slow process, and names it on standard error. SIGINT, SIGTERM and SIGHUP
/// make the backend throw, and take their usual effect once it is destroyed.
BackendFactory process_backend_factory(std::string program);

}  // namespace takt
