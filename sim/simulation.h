#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "report/run_result.h"
#include "shop/scenario.h"
#include "sim/agent_backend.h"

namespace takt {

struct RunProgress {
  Time now;
  std::int64_t closed = 0;             ///< orders
  std::optional<std::int64_t> orders;  ///< in all, where that is known
  std::int64_t operations = 0;
};

struct RunOptions {
  /// Whether to keep every row. Without it, memory follows the work in hand, not the run's length.
  bool record = false;
  BackendFactory make_backend = make_in_process_backend;
  /// Called every few instants, and may throw to end the run.
  std::function<void(const RunProgress&)> on_progress;
};

/// Runs a shop on the virtual clock until every order has closed, or to its `until`. The result
/// depends on the scenario alone, whatever the crew. It throws `InputError` for a bad policy, and
/// `std::runtime_error` if the run cannot go on.
RunResult simulate(const Scenario& scenario, const RunOptions& options = {});

}  // namespace takt
