#include "launch/deploy/deployment_keys.h"

#include <fmt/core.h>

#include <map>
#include <tuple>

#include "launch/deploy/journal_database.h"
#include "node/system/tcp.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr const char* kDefaultDashboard = "127.0.0.1:8080";
/// A station with no address listens on this port plus the index of its machine.
constexpr int kFirstStationPort = 8100;
constexpr const char* kEveryAddress = "0.0.0.0";

/// Refuses a second user of a page's address, or of something on a device.
class Reservations {
 public:
  void reserve_page(const Computer& computer, const ListenAddress& page, const std::string& user,
                    const SourceLocation& location) {
    auto& users = pages_[{computer.address, page.port}];
    for (const auto& [ip, other] : users) {
      if (ip != page.ip && ip != kEveryAddress && page.ip != kEveryAddress) continue;
      throw InputError(location, fmt::format("{} and {} would both listen on port {} of host {}; "
                                             "give one of them another port",
                                             other, user, page.port, quote(computer.name)));
    }
    users.emplace(page.ip, user);
  }

  void reserve(const Computer& computer, const Claim& claim, const std::string& machine,
               const SourceLocation& location) {
    const std::string host = claim.host == "localhost" ? "127.0.0.1" : claim.host;
    const bool is_loopback = host.starts_with("127.") || host == "::1";
    const auto [first, is_new] = claims_.try_emplace(
        {is_loopback ? computer.address : "", host, claim.port, claim.what}, machine);
    if (is_new) return;
    throw InputError(
        location, fmt::format("machines {} and {} would both use {} at {}, so each would disturb "
                              "the other's jobs; give each its own",
                              quote(first->second), quote(machine), claim.what,
                              host_and_port(claim.host, claim.port)));
  }

  Layout::Ports page_ports() const {
    Layout::Ports ports;
    for (const auto& [port, users] : pages_) ports.insert(port);
    return ports;
  }

 private:
  std::map<std::pair<std::string, int>, std::map<std::string, std::string>> pages_;
  std::map<std::tuple<std::string, std::string, int, std::string>, std::string> claims_;
};

int default_station_port(const std::vector<std::string>& machines, std::size_t machine,
                         const StationPorts& earlier) {
  if (const auto kept = earlier.find(machines[machine]); kept != earlier.end()) return kept->second;
  // Stepping by the number of machines keeps the ports of new stations apart.
  int port = kFirstStationPort + static_cast<int>(machine);
  while (std::ranges::count(earlier, port, &StationPorts::value_type::second) > 0)
    port += static_cast<int>(machines.size());
  return port;
}

DeploymentKeys::Controller read_machine_controller(const Scenario& scenario, std::size_t machine,
                                                   const StationPorts& earlier) {
  const std::string& name = scenario.names.machines.all()[machine];
  RuleSpec spec = scenario.plant.machines[machine].controller;
  ControllerConfig config = read_controller(spec, name, scenario.unit);
  spec.name = config.kind;
  if (config.device.page && std::ranges::count(spec.parameters, "listen", &Parameter::key) == 0) {
    const int port = default_station_port(scenario.names.machines.all(), machine, earlier);
    spec.parameters.push_back({"listen", fmt::format("127.0.0.1:{}", port)});
    config = read_controller(spec, name, scenario.unit);
  }
  return {std::move(spec), std::move(config)};
}

}  // namespace

DeploymentKeys read_deployment_keys(const Scenario& scenario, const Layout& layout,
                                    const StationPorts& earlier) {
  for (const Computer& computer : scenario.hosts) {
    if (!computer.dashboard.empty()) read_listen_address(computer.dashboard, computer.location);
  }
  check_database(scenario);
  Reservations reservations;
  const auto reserve_dashboard = [&](const Computer& computer, const std::string& user) {
    std::string address = computer.dashboard.empty() ? kDefaultDashboard : computer.dashboard;
    reservations.reserve_page(computer, read_listen_address(address, computer.location), user,
                              computer.location);
    return address;
  };
  DeploymentKeys keys{reserve_dashboard(layout.computer_of("coordinator"), "the dashboard")};
  if (const Computer* spare = layout.standby_of("coordinator"))
    keys.standby_dashboard = reserve_dashboard(*spare, "the standby's dashboard");
  for (const std::string& machine : scenario.names.machines.all()) {
    const auto& [spec, config] = keys.controllers.emplace_back(
        read_machine_controller(scenario, keys.controllers.size(), earlier));
    const Computer& computer = layout.computer_of("controller/" + machine);
    for (const Claim& claim : config.device.claims)
      reservations.reserve(computer, claim, machine, spec.location);
    if (const auto& page = config.device.page)
      reservations.reserve_page(computer, *page, "the page of " + quote(machine), spec.location);
  }
  keys.page_ports = reservations.page_ports();
  return keys;
}

}  // namespace takt
