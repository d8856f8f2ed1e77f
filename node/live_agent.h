#pragma once

#include <functional>
#include <string>
#include <vector>

#include "agents/agent.h"
#include "node/storage/state_directory.h"

// Runs one agent as a process on the wall clock, in a deployment or an emulation.
namespace takt {

struct LiveAgentOptions {
  /// Start with a new journal. It is only for a machine that lost its journal and was then fenced.
  bool fresh = false;
  /// If it is not empty, the agent writes a `TraceLog` in this directory.
  std::string trace_log;
  // Optional hooks for measurements. They are called on the agent's thread.
  std::function<void(const Letter&, Time arrived)> on_letter;
  std::function<void(const std::vector<JournalEntry>&)> on_commit;
};

/// Runs the agent `name` until the process is killed, which is safe at any moment. It throws
/// `InputError` if the state directory cannot be used, `std::runtime_error` if the agent is already
/// running or cannot listen, and `InvariantError` if a `TAKT_CHECK` fails.
[[noreturn]] void run_live_agent(const std::string& name, const StateDirectory& state,
                                 const LiveAgentOptions& options = {});

}  // namespace takt
