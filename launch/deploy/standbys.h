#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "launch/deploy/changes.h"
#include "launch/deploy/layout.h"

// Writes the standbys of a deployment.
namespace takt {

using Standbys = std::map<std::string, ClusterConfig::Standby>;

/// `dashboard` is the address of the page of the coordinator's standby. The layout must have ports.
Standbys list_standbys(const Layout& layout, const std::string& dashboard);

/// Returns a change for each standby that is added or removed, or has other addresses.
std::vector<Change> standby_changes(const Standbys& before, const Standbys& after);

/// Gives each standby a copy of its agent's finished folder in `directory`, without the files that
/// belong to one computer. The coordinator's standby also gets the desk's key. It deletes the
/// folders of the standbys of `before` that are gone, and throws `std::system_error`.
void write_standby_folders(const Layout& layout, const Standbys& before,
                           const std::filesystem::path& directory);

}  // namespace takt
