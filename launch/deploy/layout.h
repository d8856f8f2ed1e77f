#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "node/storage/state_directory.h"
#include "shop/scenario.h"

namespace takt {

/// Assigns each process of a shop to a computer, and then to a port. Looking up an unknown address
/// throws `std::out_of_range`.
class Layout {
 public:
  /// Pairs of a computer's address and a port.
  using Ports = std::set<std::pair<std::string, int>>;

  explicit Layout(const Scenario& scenario);

  /// `before` is the cluster configuration of an earlier deployment, whose processes keep their
  /// ports. It throws `InputError` if the scenario lacks one of them, or if a computer has no free
  /// port.
  void assign_ports(const std::optional<ClusterConfig>& before, Ports reserved);

  /// Each computer lists all the processes that it runs, its standbys too. A driver runs with its
  /// machine's agent. An agent that the scenario assigns to no computer runs with the coordinator.
  const std::vector<Computer>& computers() const { return computers_; }
  const Computer& computer_of(const std::string& peer_name) const {
    return computers_.at(computer_of_.at(peer_name));
  }
  /// Takes the address of an agent or a controller, or "desk". The ports must be assigned.
  std::string endpoint_of(const std::string& peer_name) const;

  /// The computer of the agent's standby, or null if it has none.
  const Computer* standby_of(const std::string& agent) const;
  /// Takes the address of an agent that has a standby, or "desk" for the coordinator's.
  std::string standby_endpoint_of(const std::string& agent) const;

 private:
  void keep_standby_ports(const ClusterConfig& before);
  /// Reserves a port that no other process at that network address uses.
  int take_port(const Computer& computer);
  /// It does nothing if the process already has a computer.
  void assign(const std::string& peer_name, std::size_t computer);

  std::vector<Computer> computers_;
  /// In these two, a standby has a name of its own.
  std::map<std::string, std::size_t> computer_of_;
  std::map<std::string, int> port_of_;
  Ports taken_;
};

/// The folder of a process on a computer, in the deployment in `directory`.
NodeDirectory folder_on(const Computer& computer, const std::string& peer_name,
                        const std::filesystem::path& directory);

}  // namespace takt
