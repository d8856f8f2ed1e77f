#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "launch/deploy/changes.h"
#include "launch/deploy/layout.h"

// Carries a scenario's `database` into the folders of a deployment in `directory`.
namespace takt {

/// It throws `InputError` if the scenario's database cannot be used as it is written.
void check_database(const Scenario& scenario);

/// Returns each difference to the database of the earlier deployment. It throws
/// `InputError` if the database is removed while an agent takes the place of its standby.
std::vector<Change> database_changes(const Scenario& scenario, const Layout& layout,
                                     const ClusterConfig& before,
                                     const std::filesystem::path& directory);

/// Writes or removes the database's settings in the folders of the coordinator, the stages and
/// their standbys. It throws `std::system_error`.
void write_database_settings(const Scenario& scenario, const Layout& layout,
                             const std::filesystem::path& directory);

}  // namespace takt
