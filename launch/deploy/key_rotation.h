#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "launch/deploy/layout.h"
#include "node/transport/cluster_config.h"

namespace takt {

/// Implements `--rotate-key`, and keeps the list of the public keys that a deployment has replaced.
/// By that list, `install.sh` tells a new key from another shop's, and refuses to bring back an old
/// one.
class KeyRotation {
 public:
  /// `names` are addresses or "desk", and `before` is the earlier deployment in `directory`. It
  /// throws `InputError` if that has no such process.
  KeyRotation(const std::vector<std::string>& names, std::filesystem::path directory,
              const std::optional<ClusterConfig>& before);

  /// Writes the new secret keys, lists their public keys in `cluster`, and gives each computer the
  /// replaced ones. It throws `std::system_error` if it cannot write a file.
  void write(const Layout& layout, ClusterConfig& cluster);

 private:
  std::set<std::string> names_;
  std::filesystem::path directory_;
  std::set<std::string> retired_;
};

}  // namespace takt
