#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <string>

#include "node/storage/state_directory.h"
#include "node/system/event_loop.h"

namespace takt {

/// Lets a running process take up the keys of a changed `shop.json`, and its own new secret key.
/// Everything else in that file needs a restart. A file that cannot be read is logged, and changes
/// nothing.
class KeyWatcher {
 public:
  /// It is called from the loop after keys have changed, with the process's own present keys.
  using Handler = std::function<void(const KeyPair& own)>;

  /// It changes the keys in `cluster`, which must outlive it. `name` is the process's address. The
  /// loop must not run after the watcher is destroyed.
  KeyWatcher(EventLoop& loop, std::string name, NodeDirectory node_directory, KeyPair keys,
             ClusterConfig& cluster, Handler handler);
  KeyWatcher(const KeyWatcher&) = delete;
  KeyWatcher& operator=(const KeyWatcher&) = delete;

 private:
  void poll();
  void take_up(ClusterConfig listed, const KeyPair& own);

  std::string name_;
  NodeDirectory node_directory_;
  StateDirectory state_;
  ClusterConfig* cluster_;
  Handler handler_;
  KeyPair keys_;
  /// When `shop.json` and the secret key were written, as last seen.
  std::array<std::filesystem::file_time_type, 2> written_{};
};

}  // namespace takt
