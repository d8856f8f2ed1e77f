#pragma once

#include <exception>
#include <functional>
#include <string>

#include "launch/emulation/agent_processes.h"
#include "launch/emulation/emulated_machines.h"

// An emulation runs the real agents on the wall clock, with emulated machines: `takt run --speed`.

namespace takt {

/// What a fault injector can see and control during an emulation. The pointers are valid only
/// during the call of `EmulationOptions::on_tick`.
struct EmulationView {
  Time link_now;
  AgentProcesses* agents;
  const EmulatedMachines* machines;
  /// The coordinator's latest status. It is null if none has arrived since the previous call.
  const ShopStatus* status;
};

struct EmulationOptions {
  double speed = 1;  ///< Shop time per unit of real time.
  /// The state directory. If it is empty, a temporary one is used and then removed.
  std::string state;
  /// The path of `takt`, for the agents' processes. If it is empty, someone else must start them.
  std::string program;
  /// Whether to keep running until a signal arrives, so that other clients can place orders.
  bool stays_open = false;
  /// The dashboard's address. If it is empty, the one in the state directory is used.
  std::string dashboard;
  /// How the dashboard is served. If nothing is set, the settings in the state directory are used.
  WebSettings web;
  bool quiet = false;  ///< Whether to leave out the log lines that announce the shop.
  /// Optional. It is called about every 10 ms.
  std::function<void(const RunProgress&)> on_progress;
  /// Optional. It is called about every 10 ms once the shop clock has started.
  std::function<void(const EmulationView&)> on_tick;
  /// Optional, and only with a `program`. It gets the messages and decisions when the run is over.
  Tracer* tracer = nullptr;
};

struct EmulationResult {
  RunResult run;
  bool interrupted = false;  ///< Whether a signal ended the run.
  /// The violations of guarantees 1 to 3, according to the machines' own records. They are only
  /// valid if no person has cancelled an order or given a verdict.
  std::vector<std::string> violations;
  /// Why the tracer did not get the whole run, or null. The rest of the result is valid anyway.
  std::exception_ptr trace_failure;
};

/// Runs a shop on the wall clock, or resumes the one in the state directory. This process emulates
/// the machines, places the scenario's orders, and restarts any agent that dies. The callbacks run
/// on the calling thread.
///
/// At SIGINT, SIGTERM or SIGHUP, it returns the run so far. It throws `InputError` if the state
/// directory does not fit the scenario or the options, and `std::runtime_error` if the run fails.
EmulationResult emulate(const Scenario& scenario, const EmulationOptions& options);

/// Writes the state directory and starts its clock, but runs nothing. It throws as `emulate` does.
void prepare_emulation(const Scenario& scenario, const EmulationOptions& options);

}  // namespace takt
