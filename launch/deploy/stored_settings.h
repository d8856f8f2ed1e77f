#pragma once

#include <functional>
#include <optional>
#include <string>

#include "launch/deploy/changes.h"
#include "node/storage/state_directory.h"

// Reads an earlier deployment, of this release or of 0.1.
namespace takt {

/// Returns the folder of a process, given its address.
using FindNodeDirectory = std::function<NodeDirectory(const std::string&)>;

/// Reads the settings of the processes in `cluster`, the coordinator's first. It skips a file that
/// is missing, and throws `InputError` for one that is damaged.
DeployedSettings read_stored_settings(const ClusterConfig& cluster, const FindNodeDirectory& find,
                                      Codec& codec);

/// The port of the station in a driver's folder, if there is one on the loopback address.
std::optional<int> stored_station_port(const NodeDirectory& folder);

/// Throws `InputError` unless the folder has the secret of one of `public_keys`. Without it, the
/// process could not be installed on a new computer.
void check_secret_key(const std::string& peer_name, const NodeDirectory& folder,
                      const std::vector<std::string>& public_keys);

}  // namespace takt
