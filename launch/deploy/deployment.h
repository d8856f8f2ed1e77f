#pragma once

#include <string>
#include <vector>

#include "shop/scenario.h"

namespace takt {

struct Deployment {
  struct Page {
    std::string party;
    std::string host;
    std::string listen;
    std::string token_file;
  };

  std::vector<Computer> hosts;     ///< with all that each runs
  std::vector<Page> pages;         ///< the dashboard, then the stations
  std::vector<std::string> notes;  ///< on the rules that an earlier deployment keeps or changes

  std::string text(const std::string& directory) const;
  std::string json() const;
};

/// Writes a folder for each host in `directory`: its state, units and install script. Each holds
/// only its own secrets, and no journal. A deployment that is there already keeps its keys, ports
/// and clock, so that a running shop can take up the new one; and its routing rule, unless the
/// scenario names a goal or another. It throws `InputError`, before it writes anything, for a
/// change that could strand work.
Deployment deploy_shop(Scenario scenario, const std::string& directory, const std::string& program);

}  // namespace takt
