#pragma once

#include "report/trace/tracer.h"
#include "sim/simulation.h"

namespace takt {

/// Runs a shop as `simulate` does, and gives the tracer every message and routing decision. The
/// trace is the same under every backend. The caller must then call `Tracer::finish`.
RunResult simulate(const Scenario& scenario, RunOptions options, Tracer& tracer);

}  // namespace takt
