#include <arpa/inet.h>
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "formats/scenario/sections.h"
#include "formats/scenario/web_reader.h"
#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace {

/// The name is restricted, because it becomes the name of a folder.
const std::string& read_computer_name(const DocumentNode& entry) {
  const std::string& name = read_key(entry);
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '-' || c == '.' || c == '_';
  };
  if (name.front() != '.' && std::ranges::all_of(name, is_plain)) return name;
  throw entry.error(fmt::format(
      "a host cannot be called {}; use letters, digits, '-', '_' and inner dots", quote(name)));
}

const std::string& read_ip_address(const DocumentNode& node) {
  in_addr parsed{};
  if (inet_pton(AF_INET, node.text().c_str(), &parsed) == 1 && parsed.s_addr != 0)
    return node.text();
  throw node.bad_value("write the IPv4 address at which the other hosts reach it");
}

bool runs(const Computer& computer, const std::string& agent) {
  return std::ranges::count(computer.runs, agent) > 0;
}

/// An agent that no host lists runs with the coordinator.
const Computer& main_host_of(const std::string& agent, const std::vector<Computer>& hosts) {
  const auto listed =
      std::ranges::find_if(hosts, [&](const Computer& each) { return runs(each, agent); });
  return listed != hosts.end() ? *listed : main_host_of("coordinator", hosts);
}

void check_standby(const DocumentNode& node, const Computer& computer, const Scenario& scenario) {
  const std::string& agent = node.text();
  if (agent.starts_with("machine/")) {
    throw node.error(fmt::format(
        "{} cannot have a standby, as a machine keeps its journal beside its controller; list "
        "only the coordinator and stages",
        quote(agent)));
  }
  if (!scenario.database) {
    throw node.error(
        "a standby needs a journal that both hosts can reach; add a 'database' to the scenario");
  }
  const Computer& main = main_host_of(agent, scenario.hosts);
  // Several hosts on loopback are a trial on one computer.
  if (&main == &computer ||
      (main.address == computer.address && !main.address.starts_with("127."))) {
    throw node.error(fmt::format("{} runs on host {}, at {}; put its standby on another computer",
                                 quote(agent), quote(main.name), main.address));
  }
  for (const Computer& other : scenario.hosts) {
    if (std::ranges::count(other.standby, agent) == 0) continue;
    throw node.error(fmt::format("{} already has a standby on host {}; an agent can have only one",
                                 quote(agent), quote(other.name)));
  }
}

/// `computer` is the one of `scenario.hosts` that `entry` describes.
void read_standbys(const DocumentNode& entry, const std::vector<std::string>& agents,
                   Computer& computer, const Scenario& scenario) {
  if (const DocumentNode* list = entry.find("standby")) {
    for (const DocumentNode& agent : list->items()) {
      if (std::ranges::count(agents, agent.text()) == 0)
        throw unknown_name(agent.location, "agent", agent.value, agents);
      check_standby(agent, computer, scenario);
      computer.standby.push_back(agent.value);
    }
  }
  if (computer.dashboard.empty() || runs(computer, "coordinator") ||
      std::ranges::count(computer.standby, "coordinator") > 0) {
    return;
  }
  throw entry.find("dashboard")
      ->error("only the coordinator's host has the dashboard, and its standby's; move it there");
}

}  // namespace

void read_hosts(const DocumentNode& node, Scenario& scenario) {
  const std::vector<std::string> agents = agent_addresses(scenario.names);
  std::set<std::string> placed;
  for (const DocumentNode& entry : node.entries()) {
    const Fields fields(entry, "a host",
                        with_web_keys({"address", "port", "runs", "standby", "dashboard"}));
    Computer computer{.name = read_computer_name(entry),
                      .address = read_ip_address(fields["address"]),
                      .location = entry.location,
                      .web = read_web_settings(entry)};
    if (const DocumentNode* port = fields.find("port"))
      computer.first_port = static_cast<int>(read_integer(*port, 1024, 65'535));
    if (const DocumentNode* dashboard = fields.find("dashboard"))
      computer.dashboard = dashboard->text();
    const bool only_stands_by = fields.find("standby") != nullptr && fields.find("runs") == nullptr;
    for (const DocumentNode& agent :
         only_stands_by ? std::span<const DocumentNode>() : fields["runs"].items()) {
      if (std::ranges::count(agents, agent.text()) == 0)
        throw unknown_name(agent.location, "agent", agent.value, agents);
      if (!placed.insert(agent.value).second)
        throw agent.error(quote(agent.value) + " is listed twice; remove one");
      computer.runs.push_back(agent.value);
    }
    scenario.hosts.push_back(std::move(computer));
  }
  if (!scenario.hosts.empty() && !placed.contains("coordinator")) {
    throw node.error("no host runs the coordinator; add it to the 'runs' of one");
  }
  for (std::size_t i = 0; i < scenario.hosts.size(); ++i)
    read_standbys(node.entries()[i], agents, scenario.hosts[i], scenario);
}

}  // namespace takt
