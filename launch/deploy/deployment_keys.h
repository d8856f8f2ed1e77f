#pragma once

#include <map>
#include <string>
#include <vector>

#include "launch/deploy/layout.h"
#include "node/controllers/kinds.h"

// Reads the keys of a scenario that only a deployed shop uses: its controllers, pages and database.
namespace takt {

struct DeploymentKeys {
  struct Controller {
    RuleSpec spec;  ///< With its kind, and with the address of any page.
    ControllerConfig config;
  };

  std::string dashboard;
  std::string standby_dashboard;        ///< It is empty unless the coordinator has a standby.
  std::vector<Controller> controllers;  ///< One for each machine.
  Layout::Ports page_ports;
};

/// Ports on the loopback address, by the name of the station's machine.
using StationPorts = std::map<std::string, int>;

/// A station without `listen` keeps its `earlier` port, so that an open page stays with its
/// machine. It throws `InputError` for a setting that cannot work, alone or beside another
/// machine's.
DeploymentKeys read_deployment_keys(const Scenario& scenario, const Layout& layout,
                                    const StationPorts& earlier = {});

inline void check_deployment_keys(const Scenario& scenario) {
  read_deployment_keys(scenario, Layout(scenario));
}

}  // namespace takt
