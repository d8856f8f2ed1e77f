#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "agents/lease/shared_journal.h"
#include "chaos/faults.h"
#include "coordinator/settings/agent_settings.h"
#include "report/summary.h"

// A trial runs one scenario with one seed under faults, and checks the guarantees.

namespace takt {

struct TrialOptions {
  /// The kinds of fault that a seed may enable.
  FaultSet faults = FaultSet::named({}, false);
  /// Shop time per unit of link time. By default, the trial chooses one that suits the faults.
  std::optional<double> speed;
  /// Optional, and only in one process. It receives a line for every fault and every message,
  /// except routine ones such as heartbeats.
  std::function<void(const std::string&)> trace;
  /// Only in one process. Tests replace it to plant a bug.
  std::function<std::unique_ptr<Agent>(const AgentSettings&)> make_agent = takt::make_agent;
  /// Only in one process. A test sets it to false, so that hosts never drop a late start.
  bool guards_starts = true;
  /// Optional, and only in one process. Tests use it to plant a bug between a lease and its store.
  std::function<std::unique_ptr<SharedJournal>(SharedJournal&)> wrap_shared_journal;

  /// Only with real processes: the path of `takt`.
  std::string program;
  /// Only with real processes: how many to kill.
  int kills = 50;
};

/// What the recoveries of the whole shop have reported, and what was lost in them.
struct JournalCounts {
  std::int64_t recoveries = 0;
  std::int64_t rebuilt_jobs = 0;
  std::int64_t doubted_jobs = 0;
  std::int64_t rebuilt_orders = 0;
  std::int64_t abandoned_orders = 0;
  std::int64_t lost_open_orders = 0;
  std::int64_t lost_closed_orders = 0;
};

/// The faults of one seed, and their effects.
struct TrialResult {
  std::uint64_t seed = 0;
  /// The violations, each as "guarantee 2: ...". It is empty if the trial passed.
  std::vector<std::string> violations;
  FaultCounts injected;
  std::int64_t lost_writes = 0;  ///< Changes that a crash or a failing disk found uncommitted.
  std::int64_t decisions = 0;    ///< Verdicts of the simulated operator.
  /// The commits that reported an error, but were stored all the same.
  std::int64_t failed_commits_stored = 0;
  std::int64_t coordinator_crashes = 0;
  JournalCounts journals;
  std::int64_t missing_orders = 0;  ///< Those that were lost with a journal, and never came back.
  bool has_changed_layout = false;  ///< Whether the stages ever differed from the scenario's.
  /// Operations that ended while the coordinator was down or paused.
  std::int64_t without_coordinator = 0;
  /// How long each recovery from a fault took, in link time.
  std::vector<Duration> recoveries;
  double speed = 1;
  Summary fault_free;   ///< The same shop's run without faults.
  Summary with_faults;  ///< It may be empty after a violation.
  /// A hash of a run in one process. Two runs of the same seed must have the same one.
  std::uint64_t fingerprint = 0;
};

/// Returns the scenario with a finite number of orders, with no `until`, and without its network
/// model, because a trial has its own.
Scenario prepare_for_trial(Scenario scenario);

/// Returns the length of shop time over which faults are spread. It is the length of the fault-free
/// run plus one review period of the pool, because a slightly delayed order can miss a review.
Duration fault_span(const Scenario& scenario, const Summary& fault_free);

// Both functions take a scenario from `prepare_for_trial`. They run it under faults that follow
// from its seed, and then without faults until every order has closed.

/// Runs the trial in this process, on virtual clocks. It is deterministic, and stops at the first
/// violation. An exception from an agent is reported as a violation.
TrialResult run_trial_in_process(const Scenario& scenario, const TrialOptions& options);
/// Runs the trial as an emulation, and injects faults with SIGKILL and SIGSTOP. It throws as
/// `emulate` does, and throws `std::runtime_error` if a signal interrupts the run.
TrialResult run_trial_with_processes(const Scenario& scenario, const TrialOptions& options);

}  // namespace takt
