#pragma once

#include <string>

#include "node/storage/state_directory.h"
#include "node/system/event_loop.h"

namespace takt {

/// What an agent's or a driver's process holds while it runs: its home, alone, with a sound key and
/// a journal. It throws `InputError` if the state is unfit, and `std::runtime_error` if the party
/// is already running.
struct NodeEnvironment {
  /// `fresh` is for a machine or its driver that has lost its journal, and has been fenced since.
  NodeEnvironment(const std::string& party, const StateDirectory& state, bool fresh);

  std::string name;
  ClusterConfig cluster;
  NodeDirectory node_directory;
  NodeDirectoryLock lock;
  KeyPair keys;
};

/// Tells systemd, if that started this process, that it is ready; and, for as long as the loop
/// turns, that it lives.
[[noreturn]] void run_as_service(EventLoop& loop);

}  // namespace takt
