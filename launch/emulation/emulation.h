#pragma once

#include <functional>
#include <string>

#include "launch/emulation/agent_processes.h"
#include "launch/emulation/emulated_machines.h"

namespace takt {

/// What a saboteur may see and do while a rehearsal runs.
struct EmulationView {
  Time link_now;
  AgentProcesses* agents;
  const EmulatedMachines* machines;
  /// The coordinator's answer to the last look, if it has come since the last call; else null.
  const ShopStatus* status;
};

struct EmulationOptions {
  double speed = 1;
  std::string state;        ///< a directory; if empty, a temporary one
  std::string program;      ///< for the agents' processes; if empty, someone else starts them
  bool stays_open = false;  ///< until a signal, for orders from outside
  std::string dashboard;    ///< where to serve it, if not where the state directory says
  bool quiet = false;
  std::function<void(const RunProgress&)> on_progress;
  /// Called about every 10 ms once the clock runs.
  std::function<void(const EmulationView&)> on_tick;
};

struct EmulationResult {
  RunResult run;
  bool interrupted = false;  ///< by a signal
  /// Of the first three promises, by the machines' own records. They hold only if no person has
  /// cancelled or decided anything.
  std::vector<std::string> breaches;
};

/// Runs a shop on the wall clock, or carries on with the one in the state directory. This process
/// plays the machines and the scenario's customers, and restarts any agent that dies. At SIGINT,
/// SIGTERM or SIGHUP it reports the run so far. It throws `InputError` or `std::runtime_error`.
EmulationResult emulate(const Scenario& scenario, const EmulationOptions& options);

/// Only writes the state directory, and starts its clock.
void prepare_emulation(const Scenario& scenario, const EmulationOptions& options);

}  // namespace takt
