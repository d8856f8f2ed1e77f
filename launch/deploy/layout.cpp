#include "launch/deploy/layout.h"

#include <fmt/core.h>

#include "shop/text.h"

namespace takt {
namespace {

int port_in(const std::string& endpoint) {
  return static_cast<int>(parse_integer(endpoint.substr(endpoint.rfind(':') + 1)).value_or(0));
}

std::string standby_name(const std::string& agent) {
  return "standby/" + agent;
}

}  // namespace

Layout::Layout(const Scenario& scenario) : computers_(scenario.hosts) {
  if (computers_.empty())
    computers_.push_back({.name = "local", .address = "127.0.0.1", .runs = {"coordinator"}});
  for (std::size_t computer = 0; computer < computers_.size(); ++computer) {
    for (const std::string& agent : computers_[computer].runs) computer_of_[agent] = computer;
  }
  const std::size_t coordinator_computer = computer_of_["desk"] = computer_of_.at("coordinator");
  for (const std::string& stage : scenario.names.stages.all())
    assign("stage/" + stage, coordinator_computer);
  for (const std::string& machine : scenario.names.machines.all()) {
    assign("machine/" + machine, coordinator_computer);
    assign("controller/" + machine, computer_of_.at("machine/" + machine));
  }
  for (std::size_t computer = 0; computer < computers_.size(); ++computer) {
    for (const std::string& agent : computers_[computer].standby) {
      computers_[computer].runs.push_back(agent);
      computer_of_[standby_name(agent)] = computer;
      if (agent == "coordinator") computer_of_[standby_name("desk")] = computer;
    }
  }
}

void Layout::assign_ports(const std::optional<ClusterConfig>& before, Ports reserved) {
  taken_ = std::move(reserved);
  if (before) {
    port_of_["desk"] = port_in(before->desk);
    for (const auto& [peer_name, listed] : before->peers) {
      if (!computer_of_.contains(peer_name)) {
        throw InputError(
            {}, fmt::format(
                    "{} is deployed, and this scenario lacks it. Jobs may be on their way to it, "
                    "so keep it, and only take it out of the products' routes",
                    quote(peer_name)));
      }
      port_of_[peer_name] = port_in(listed.endpoint);
    }
    for (const auto& [peer_name, port] : port_of_)
      taken_.emplace(computer_of(peer_name).address, port);
    keep_standby_ports(*before);
  }
  for (const auto& [peer_name, computer] : computer_of_) {
    if (!port_of_.contains(peer_name)) port_of_[peer_name] = take_port(computers_[computer]);
  }
}

void Layout::keep_standby_ports(const ClusterConfig& before) {
  const auto keep = [&](const std::string& agent, const std::string& endpoint) {
    const Computer* computer = standby_of(agent);
    if (computer != nullptr && taken_.emplace(computer->address, port_in(endpoint)).second)
      port_of_[standby_name(agent)] = port_in(endpoint);
  };
  for (const auto& [agent, standby] : before.standbys) {
    keep(agent, standby.endpoint);
    if (agent == "coordinator") keep("desk", standby.desk);
  }
}

const Computer* Layout::standby_of(const std::string& agent) const {
  return computer_of_.contains(standby_name(agent)) ? &computer_of(standby_name(agent)) : nullptr;
}

std::string Layout::standby_endpoint_of(const std::string& agent) const {
  return endpoint_of(standby_name(agent));
}

void Layout::assign(const std::string& peer_name, std::size_t computer) {
  if (computer_of_.emplace(peer_name, computer).second)
    computers_[computer].runs.push_back(peer_name);
}

std::string Layout::endpoint_of(const std::string& peer_name) const {
  return fmt::format("tcp://{}:{}", computer_of(peer_name).address, port_of_.at(peer_name));
}

int Layout::take_port(const Computer& computer) {
  for (int port = computer.first_port; port <= UINT16_MAX; ++port) {
    if (taken_.emplace(computer.address, port).second) return port;
  }
  throw InputError(computer.location, fmt::format("host {} runs out of ports; lower its 'port'",
                                                  quote(computer.name)));
}

NodeDirectory folder_on(const Computer& computer, const std::string& peer_name,
                        const std::filesystem::path& directory) {
  return StateDirectory(directory / computer.name / "state").node_directory(peer_name);
}

}  // namespace takt
