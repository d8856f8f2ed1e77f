#pragma once

#include <string>

#include "sim/agent_backend.h"

namespace takt {

/// Crews of real processes, each `program agent NAME ...`, that keep in lock step with the
/// simulator over ZeroMQ. `program` is the path of `takt`.
///
/// The processes end with the crew, or with the thread that made it, and leave no file. If one dies
/// or breaks the protocol, the crew throws `std::runtime_error`, naming it. One that is slow is
/// awaited, and named on standard error. While a crew lives, SIGINT, SIGTERM and SIGHUP make it
/// throw, and take their usual effect once it is destroyed.
BackendFactory process_backend_factory(std::string program);

}  // namespace takt
