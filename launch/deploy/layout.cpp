#include "launch/deploy/layout.h"

#include <fmt/core.h>

#include "shop/text.h"

namespace takt {
namespace {

int port_in(const std::string& endpoint) {
  return static_cast<int>(parse_integer(endpoint.substr(endpoint.rfind(':') + 1)).value_or(0));
}

}  // namespace

Layout::Layout(const Scenario& scenario, const std::optional<ClusterConfig>& before)
    : hosts_(scenario.hosts) {
  if (hosts_.empty())
    hosts_.push_back({.name = "local", .address = "127.0.0.1", .runs = {"coordinator"}});
  for (std::size_t host = 0; host < hosts_.size(); ++host) {
    for (const std::string& agent : hosts_[host].runs) host_of_[agent] = host;
  }
  const std::size_t office = host_of_["desk"] = host_of_.at("coordinator");
  for (const std::string& stage : scenario.names.stages.all()) place("stage/" + stage, office);
  for (const std::string& machine : scenario.names.machines.all()) {
    place("machine/" + machine, office);
    place("controller/" + machine, host_of_.at("machine/" + machine));
  }

  if (before) {
    port_of_["desk"] = port_in(before->desk);
    for (const auto& [party, listed] : before->parties) {
      if (!host_of_.contains(party)) {
        throw InputError(
            {}, fmt::format(
                    "{} is deployed, and this scenario lacks it. Jobs may be on their way to it, "
                    "so keep it, and only take it out of the products' routes",
                    quote(party)));
      }
      port_of_[party] = port_in(listed.endpoint);
    }
    for (const auto& [party, port] : port_of_) taken_.emplace(host_of(party).address, port);
  }
  for (const auto& [party, host] : host_of_) {
    if (!port_of_.contains(party)) port_of_[party] = take_port(hosts_[host]);
  }
}

void Layout::place(const std::string& party, std::size_t host) {
  if (host_of_.emplace(party, host).second) hosts_[host].runs.push_back(party);
}

std::string Layout::endpoint_of(const std::string& party) const {
  return fmt::format("tcp://{}:{}", host_of(party).address, port_of_.at(party));
}

int Layout::take_port(const Computer& host) {
  for (int port = host.first_port; port <= UINT16_MAX; ++port) {
    if (taken_.emplace(host.address, port).second) return port;
  }
  throw InputError(host.place,
                   fmt::format("host {} runs out of ports; lower its 'port'", quote(host.name)));
}

}  // namespace takt
