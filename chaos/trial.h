#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "chaos/faults.h"
#include "coordinator/settings/agent_settings.h"
#include "report/summary.h"

namespace takt {

struct TrialOptions {
  FaultSet faults = FaultSet::named({}, false);  ///< those that a seed may draw
  std::optional<double> speed;                   ///< by default, each seed draws one
  /// In one process: is told of every fault and letter but heartbeats, a line each. Optional.
  std::function<void(const std::string&)> trace;
  /// In one process: for tests that plant a bug.
  std::function<std::unique_ptr<Agent>(const AgentSettings&)> make_agent = takt::make_agent;
  /// In one process: for the test that plants a late start. If false, hosts never drop one.
  bool guards_starts = true;

  std::string program;  ///< for real processes
  int kills = 50;       ///< of real processes
};

/// What one seed did, and what came of it.
struct TrialResult {
  std::uint64_t seed = 0;
  std::vector<std::string> breaches;  ///< as "promise 2: ..."
  FaultCounts injected;
  std::int64_t lost_writes = 0;  ///< Changes that a crash or a failing disk found uncommitted.
  std::int64_t decisions = 0;    ///< a person's, after fences
  std::int64_t coordinator_crashes = 0;
  std::int64_t without_coordinator = 0;  ///< operations that ended while it was down or paused
  std::vector<Duration> recoveries;      ///< in link time
  double speed = 1;
  Summary fault_free;             ///< of the same shop with no faults
  Summary with_faults;            ///< empty after a breach
  std::uint64_t fingerprint = 0;  ///< equal in equal runs
};

/// The scenario with an end, and with no simulated network: a trial brings its own.
Scenario fit_for_trial(Scenario scenario);

/// The shop time that faults are spread over: the calm run's, and the wait for a review of the
/// pool, which an order misses if it comes a moment late.
Duration fault_span(const Scenario& scenario, const Summary& fault_free);

// Each runs a scenario that is fit, under faults that follow from its seed, and then in calm until
// every order has closed.

/// In this process, on virtual clocks. It ends at the first breach, and is deterministic.
TrialResult try_in_process(const Scenario& scenario, const TrialOptions& options);
/// On the wall clock, with SIGKILL and SIGSTOP.
TrialResult run_trial_with_processes(const Scenario& scenario, const TrialOptions& options);

}  // namespace takt
