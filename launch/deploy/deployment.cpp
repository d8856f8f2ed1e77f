#include "launch/deploy/deployment.h"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>

#include "formats/json.h"
#include "formats/zone.h"
#include "launch/deploy/deployment_keys.h"
#include "launch/deploy/journal_database.h"
#include "launch/deploy/key_rotation.h"
#include "launch/deploy/standbys.h"
#include "launch/deploy/stored_rules.h"
#include "launch/deploy/units.h"
#include "node/api/snapshot_plant.h"
#include "node/controllers/driver_settings.h"
#include "node/http/web_settings.h"
#include "node/storage/settings_file.h"
#include "node/storage/state_directory.h"
#include "node/wire/codec.h"
#include "report/text_table.h"
#include "shop/text.h"

namespace takt {
namespace {

namespace fs = std::filesystem;

std::optional<ClusterConfig> earlier_cluster(const fs::path& directory) {
  std::error_code absent;
  for (const fs::directory_entry& computer : fs::directory_iterator(directory, absent)) {
    const StateDirectory state(computer.path() / "state");
    if (state.contains_shop()) return state.cluster();
  }
  return std::nullopt;
}

std::optional<Policy> earlier_policy(const fs::path& directory) {
  std::error_code absent;
  for (const fs::directory_entry& computer : fs::directory_iterator(directory, absent)) {
    if (auto policy = stored_policy(StateDirectory(computer.path() / "state"))) return policy;
  }
  return std::nullopt;
}

/// With no time zone, the shop's calendar is this computer's local time. With no `start`, time 0 is
/// now.
void set_clock(ClusterConfig& cluster) {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  localtime_r(&now, &local);
  const std::string& zone = cluster.time_zone;
  const Duration offset = kSecond * (zone.empty() ? local.tm_gmtoff : 0);
  cluster.start = cluster.start.value_or(wall_clock_at(kSecond * now, zone) + offset);
  const Duration start = utc_at(*cluster.start, zone).utc - offset;
  if (start < Duration()) throw InputError({}, "a deployed shop's 'start' must be after 1970");
  cluster.clock = {.since_1970 = start};
}

class Deployer {
 public:
  Deployer(const Scenario& scenario, fs::path directory,
           const std::vector<std::string>& rotate_keys)
      : scenario_(&scenario),
        directory_(std::move(directory)),
        before_(earlier_cluster(directory_)),
        rotation_(rotate_keys, directory_, before_),
        layout_(scenario),
        keys_(read_deployment_keys(scenario, layout_)),
        cluster_(before_.value_or(ClusterConfig{
            .unit = scenario.unit, .start = scenario.start, .time_zone = scenario.time_zone})) {
    layout_.assign_ports(before_, keys_.page_ports);
    cluster_.standbys = list_standbys(layout_, keys_.standby_dashboard);
    if (before_) {
      check_continuity();
      notes_ = database_changes(scenario, layout_, *before_, directory_);
      for (const std::string& note : standby_changes(before_->standbys, cluster_.standbys))
        notes_.push_back(note);
    } else {
      set_clock(cluster_);
    }
  }

  Deployment write(std::vector<AgentSettings> all_settings, const std::string& program) {
    cluster_.name = scenario_->name;
    cluster_.dashboard = keys_.dashboard;
    cluster_.desk = layout_.endpoint_of("desk");
    if (!before_) cluster_.clients.push_back(node_directory_of("desk").create().public_key);

    Duration command_lifetime;
    for (const auto& controller : keys_.controllers)
      command_lifetime = std::max(command_lifetime, controller.config.timing.command_lifetime());

    Codec codec(scenario_->names);
    for (AgentSettings& settings : all_settings) {
      auto* machine = std::get_if<MachineSettings>(&settings);
      if (machine != nullptr) {
        machine->learns_slowness = true;
        machine->overrun_factor =
            keys_.controllers[machine->profile.id.index()].config.overrun_factor;
      }
      std::visit([&](auto& any) { any.rules.link.value().command_lifetime = command_lifetime; },
                 settings);
      const std::string name = address_of(settings).text(scenario_->names);
      write_settings_file(add_peer(name), codec.encode_settings(settings));
      if (name == "coordinator") add_page(name, cluster_.dashboard);
      if (machine != nullptr) write_driver(machine->profile.id);
    }
    Scenario deployed = *scenario_;
    deployed.start = cluster_.start;
    store_plant(node_directory_of("coordinator"), std::move(deployed),
                rules_of(all_settings.front()).policy);
    rotation_.write(layout_, cluster_);
    write_database_settings(*scenario_, layout_, directory_);
    write_standby_folders(layout_, before_ ? before_->standbys : Standbys(), directory_);
    if (const Computer* spare = layout_.standby_of("coordinator"))
      add_page(*spare, "coordinator", keys_.standby_dashboard);
    for (const Computer& computer : layout_.computers()) {
      fs::create_directories(state_of(computer).path());
      state_of(computer).write(cluster_);
      write_units(directory_ / computer.name, computer, program);
    }
    return {layout_.computers(), pages_, notes_};
  }

 private:
  StateDirectory state_of(const Computer& computer) const {
    return StateDirectory(directory_ / computer.name / "state");
  }
  NodeDirectory node_directory_of(const std::string& peer_name) const {
    return state_of(layout_.computer_of(peer_name)).node_directory(peer_name);
  }

  void check_continuity() const {
    if (scenario_->unit != before_->unit || scenario_->time_zone != before_->time_zone ||
        (scenario_->start && scenario_->start != before_->start)) {
      throw InputError({},
                       "a deployed shop's 'time_unit', 'time_zone' and 'start' cannot change, as "
                       "its jobs carry times");
    }
    for (const auto& [peer_name, listed] : before_->peers) {
      if (fs::exists(node_directory_of(peer_name).path())) continue;
      throw InputError({},
                       fmt::format("{} is deployed on another computer. Stop it, and move its "
                                   "folder with its journal, both "
                                   "between the computers and here, to '{}'",
                                   quote(peer_name), node_directory_of(peer_name).path().string()));
    }
  }

  /// Adds the process to the cluster configuration. A new process gets a folder and a key.
  NodeDirectory add_peer(const std::string& peer_name) {
    NodeDirectory node_directory = node_directory_of(peer_name);
    ClusterConfig::Peer& listed = cluster_.peers[peer_name];
    listed.endpoint = layout_.endpoint_of(peer_name);
    if (listed.key.empty()) listed.key = node_directory.create().public_key;
    return node_directory;
  }

  void write_driver(MachineId machine) {
    const std::string name = Address::controller_of(machine).text(scenario_->names);
    const auto& [controller, config] = keys_.controllers[machine.index()];
    const NodeDirectory node_directory = add_peer(name);
    if (const auto& page = config.device.page)
      add_page(name, fmt::format("{}:{}", page->ip, page->port));
    node_directory.write(NodeDirectory::kControllerSettings,
                         controller_settings(controller, scenario_->network.heartbeat));
  }

  void add_page(const std::string& peer_name, const std::string& listen) {
    add_page(layout_.computer_of(peer_name), peer_name, listen);
  }

  void add_page(const Computer& computer, const std::string& peer_name, const std::string& listen) {
    const NodeDirectory node_directory = folder_on(computer, peer_name, directory_);
    node_directory.create_token();
    store_web_settings(node_directory, computer.web);
    pages_.push_back(
        {peer_name, computer.name, listen, node_directory.path() / "token", computer.web});
  }

  const Scenario* scenario_;
  fs::path directory_;
  std::optional<ClusterConfig> before_;
  KeyRotation rotation_;
  Layout layout_;
  DeploymentKeys keys_;
  ClusterConfig cluster_;
  std::vector<Deployment::Page> pages_;
  std::vector<std::string> notes_;
};

}  // namespace

Deployment deploy_shop(Scenario scenario, const std::string& directory, const std::string& program,
                       const std::vector<std::string>& rotate_keys) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("/._+-").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!program.starts_with('/') || !std::ranges::all_of(program, is_plain)) {
    throw InputError({"--program"}, quote(program) +
                                        " cannot be used in a systemd unit; give an absolute path "
                                        "of letters, digits and /._+-");
  }
  std::vector<std::string> notes;
  const std::optional<Policy> before = earlier_policy(directory);
  if (before) {
    if (auto note = keep_stored_routing(*before, scenario.policy)) notes.push_back(*note);
  }
  std::vector<AgentSettings> settings = configure_agents(scenario, Faults::any);
  const std::string rules = rules_text(rules_of(settings.front()).policy);
  if (before && rules_text(*before) != rules)
    notes.push_back(fmt::format("this shop had {}; it now gets {}", rules_text(*before), rules));

  Deployment deployment =
      Deployer(scenario, directory, rotate_keys).write(std::move(settings), program);
  deployment.notes.insert(deployment.notes.begin(), notes.begin(), notes.end());
  return deployment;
}

std::string Deployment::text(const std::string& directory) const {
  std::vector<std::vector<std::string>> rows{{"Host", "Address", "Processes"}};
  for (const Computer& computer : computers)
    rows.push_back({computer.name, computer.address, std::to_string(computer.runs.size())});
  std::vector<std::vector<std::string>> sites{{"Page of", "Host", "Listens on", "Its token"}};
  for (const Page& page : pages) {
    const bool is_plain = page.web.certificate.empty();
    sites.push_back({page.peer_name, page.computer,
                     is_plain ? page.listen : page_url(page.listen, page.web), page.token_file});
  }
  return fmt::format(
      "{}\n{}\nCopy each folder of {} to its computer, and there run its install.sh as root; the "
      "coordinator's last.\n"
      "Keep {} safe: it holds the keys, and a later deployment needs it.\n",
      text_table("<<>", rows), text_table("<<<<", sites), directory, directory);
}

std::string Deployment::json() const {
  const auto computer_json = [](const Computer& computer) {
    return Json::object({{"name", computer.name},
                         {"address", computer.address},
                         {"runs", Json::array(computer.runs)},
                         {"standby", Json::array(computer.standby)}});
  };
  const auto page_json = [](const Page& page) {
    return Json::object({{"party", page.peer_name},
                         {"host", page.computer},
                         {"listen", page.listen},
                         {"url", page_url(page.listen, page.web)},
                         {"token_file", page.token_file}});
  };
  return Json::block({{"hosts", Json::array(computers, computer_json)},
                      {"pages", Json::array(pages, page_json)}})
      .document();
}

}  // namespace takt
