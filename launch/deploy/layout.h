#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "node/transport/cluster_config.h"
#include "shop/scenario.h"

namespace takt {

/// Which computer runs which party, and on which port.
class Layout {
 public:
  /// `before` is the roster of an earlier deployment, whose parties keep their ports. It throws
  /// `InputError`.
  Layout(const Scenario& scenario, const std::optional<ClusterConfig>& before);

  /// Each with all that it runs: a machine's driver goes with its agent, and an agent that no host
  /// lists goes with the coordinator.
  const std::vector<Computer>& hosts() const { return hosts_; }
  const Computer& host_of(const std::string& party) const { return hosts_.at(host_of_.at(party)); }
  /// For a party, or "desk".
  std::string endpoint_of(const std::string& party) const;

 private:
  /// One that no one else on that address has.
  int take_port(const Computer& host);
  void place(const std::string& party, std::size_t host);

  std::vector<Computer> hosts_;
  std::map<std::string, std::size_t> host_of_;
  std::map<std::string, int> port_of_;
  std::set<std::pair<std::string, int>> taken_;
};

}  // namespace takt
