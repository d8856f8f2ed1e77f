#pragma once

#include <string>

#include "node/storage/state_directory.h"

namespace takt {

/// What the process of an agent or a driver needs while it runs: its locked node directory, the
/// cluster configuration and its keys. Once it is constructed, the keys match the configuration,
/// no file beside the journal is known to be damaged, and the process ignores SIGPIPE and SIGXFSZ.
///
/// The constructor throws `InputError` if the state directory cannot be used, and
/// `std::runtime_error` if another process has the lock.
struct NodeEnvironment {
  /// `fresh` creates a new journal. It is only for a machine or a driver whose journal is lost or
  /// faulty, after the machine was fenced.
  NodeEnvironment(const std::string& peer_name, const StateDirectory& state, bool fresh);

  std::string name;
  ClusterConfig cluster;
  NodeDirectory node_directory;
  NodeDirectoryLock lock;
  KeyPair keys;
};

}  // namespace takt
