#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "engine/traffic_observer.h"
#include "report/run_result.h"
#include "shop/scenario.h"
#include "sim/agent_backend.h"

// The simulator's entry point, which runs a scenario on the virtual clock.

namespace takt {

/// How far a run has come.
struct RunProgress {
  Time now;
  /// The number of closed orders.
  std::int64_t closed = 0;
  /// The total number of orders, if that is known in advance.
  std::optional<std::int64_t> orders;
  std::int64_t operations = 0;
};

struct RunOptions {
  /// Whether to keep every row of the result's tables. If not, memory use depends on the work in
  /// progress, and not on the length of the run.
  bool record = false;
  BackendFactory make_backend = make_in_process_backend;
  /// If set, it is called at regular numbers of simulated instants. It may throw to end the run.
  std::function<void(const RunProgress&)> on_progress;
  /// If set, it is told of every message and routing decision. It changes no schedule.
  TrafficObserver* observer = nullptr;
};

/// Runs a shop on the virtual clock until every order is closed, or until the scenario's `until`.
/// The schedule depends only on the scenario, and not on the backend. Runs share no state, so
/// several threads may each run one.
///
/// It throws `InputError` for a bad policy. It throws `std::runtime_error` if the run cannot
/// continue, as after a deadlock or at the limit of simulated time.
RunResult simulate(const Scenario& scenario, const RunOptions& options = {});

}  // namespace takt
