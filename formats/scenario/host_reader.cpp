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

}  // namespace

void read_hosts(const DocumentNode& node, Scenario& scenario) {
  const std::vector<std::string> agents = agent_addresses(scenario.names);
  std::set<std::string> placed;
  for (const DocumentNode& entry : node.entries()) {
    const Fields fields(entry, "a host", with_web_keys({"address", "port", "runs", "dashboard"}));
    Computer computer{.name = read_computer_name(entry),
                      .address = read_ip_address(fields["address"]),
                      .location = entry.location,
                      .web = read_web_settings(entry)};
    if (const DocumentNode* port = fields.find("port"))
      computer.first_port = static_cast<int>(read_integer(*port, 1024, 65'535));
    if (const DocumentNode* dashboard = fields.find("dashboard"))
      computer.dashboard = dashboard->text();
    for (const DocumentNode& agent : fields["runs"].items()) {
      if (std::ranges::count(agents, agent.text()) == 0)
        throw unknown_name(agent.location, "agent", agent.value, agents);
      if (!placed.insert(agent.value).second)
        throw agent.error(quote(agent.value) + " is listed twice; remove one");
      computer.runs.push_back(agent.value);
    }
    if (!computer.dashboard.empty() && std::ranges::count(computer.runs, "coordinator") == 0) {
      throw fields["dashboard"].error(
          "only the coordinator's host has the dashboard; move it there");
    }
    scenario.hosts.push_back(std::move(computer));
  }
  if (!scenario.hosts.empty() && !placed.contains("coordinator")) {
    throw node.error("no host runs the coordinator; add it to the 'runs' of one");
  }
}

}  // namespace takt
