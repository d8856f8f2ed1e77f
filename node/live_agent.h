#pragma once

#include <functional>
#include <string>
#include <vector>

#include "agents/agent.h"
#include "node/storage/state_directory.h"

namespace takt {

struct LiveAgentOptions {
  /// For a machine that has lost its journal, and has been fenced since.
  bool fresh = false;
  // For measuring. Both are optional.
  std::function<void(const Letter&, Time arrived)> on_letter;
  std::function<void(const std::vector<JournalEntry>&)> on_commit;
};

/// Is one agent of a shop on the wall clock, until the process is killed: any instant is a safe one
/// for that. It throws `InputError` if the state is unfit, and `std::runtime_error` if the agent is
/// already running or cannot listen.
[[noreturn]] void serve_shop(const std::string& name, const StateDirectory& state,
                             const LiveAgentOptions& options = {});

}  // namespace takt
