#pragma once

#include <filesystem>
#include <string>

#include "node/storage/state_directory.h"
#include "shop/scenario.h"

// The coordinator's copy of the scenario that was deployed, without its orders. Snapshots and
// reports start from it. Any thread may call these functions.
namespace takt {

/// Writes `scenario` into the coordinator's folder, with the rules of `resolved`. It leaves out the
/// orders, the events, the limits of a run, the hosts, the database and the controllers. It throws
/// `std::system_error`.
void store_plant(const NodeDirectory& coordinator, Scenario scenario, const Policy& resolved);

/// Returns the text that `store_plant` wrote. It throws `InputError` if there is none.
std::string read_plant_text(const std::filesystem::path& coordinator_directory);

/// Parses that text. It throws `InputError`.
Scenario parse_plant(const std::string& text);

}  // namespace takt
