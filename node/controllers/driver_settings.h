#pragma once

#include <string>

#include "agents/settings.h"
#include "node/controllers/kinds.h"

// The settings file of a driver, `NodeDirectory::kControllerSettings`.
namespace takt {

struct DriverSettings {
  LinkTiming timing;
  ControllerConfig controller;
};

/// Returns the text of the file.
std::string controller_settings(const RuleSpec& controller, Duration heartbeat);
/// Reads the file of `machine`'s driver. It throws `InputError`.
DriverSettings read_driver_settings(const NodeDirectory& node_directory, const std::string& machine,
                                    TimeUnit unit);
/// The controller as the scenario gave it, without checking its parameters. It throws `InputError`.
RuleSpec stored_controller(const NodeDirectory& node_directory);

}  // namespace takt
