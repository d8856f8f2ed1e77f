#include "launch/deploy/deployment.h"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <iterator>

#include "coordinator/settings/reconfigure.h"
#include "formats/json.h"
#include "formats/zone.h"
#include "launch/deploy/deployment_keys.h"
#include "launch/deploy/journal_database.h"
#include "launch/deploy/key_rotation.h"
#include "launch/deploy/standbys.h"
#include "launch/deploy/stored_rules.h"
#include "launch/deploy/stored_settings.h"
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

/// The cluster configurations of an earlier deployment, one for each of its computers.
std::vector<fs::path> cluster_files(const fs::path& directory) {
  std::vector<fs::path> files;
  std::error_code absent;
  for (const fs::directory_entry& computer : fs::directory_iterator(directory, absent)) {
    const StateDirectory state(computer.path() / "state");
    if (state.contains_shop()) files.push_back(state.path() / "shop.json");
  }
  return files;
}

/// Takes the newest, because release 0.1 left the file of a computer that had left the shop.
std::optional<ClusterConfig> earlier_cluster(const fs::path& directory) {
  const std::vector<fs::path> files = cluster_files(directory);
  if (files.empty()) return std::nullopt;
  const fs::path newest =
      std::ranges::max(files, {}, [](const fs::path& file) { return fs::last_write_time(file); });
  return StateDirectory(newest.parent_path()).cluster();
}

/// With no time zone, the shop's calendar is this computer's local time. With no `start`, time 0 is
/// now.
void set_clock(ClusterConfig& cluster) {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  localtime_r(&now, &local);
  const std::string& zone = cluster.time_zone;
  const Duration offset = kSecond * (zone.empty() ? local.tm_gmtoff : 0);
  if (!cluster.start) cluster.start_fold = fold_at(kSecond * now, zone);
  cluster.start = cluster.start.value_or(wall_clock_at(kSecond * now, zone) + offset);
  const Duration start = utc_at_start(cluster) - offset;
  if (start < Duration()) throw InputError({}, "a deployed shop's 'start' must be after 1970");
  cluster.clock = {.since_1970 = start};
}

/// The constructor and `plan` do all the checking, and only `write` changes a file.
class Deployer {
 public:
  /// `plan` may change the scenario's policy.
  Deployer(Scenario& scenario, DeployOptions options)
      : scenario_(&scenario),
        options_(std::move(options)),
        directory_(options_.directory),
        codec_(scenario.names, Codec::OtherNames::learned),
        before_(earlier_cluster(directory_)),
        rotation_(options_.rotate_keys, directory_, before_),
        layout_(scenario),
        keys_(read_deployment_keys(scenario, layout_, earlier_station_ports())),
        cluster_(before_.value_or(ClusterConfig{.unit = scenario.unit,
                                                .start = scenario.start,
                                                .time_zone = scenario.time_zone,
                                                .start_fold = scenario.start_fold})) {
    layout_.assign_ports(before_, keys_.page_ports);
    cluster_.standbys = list_standbys(layout_, keys_.standby_dashboard);
    if (before_) {
      check_continuity();
      check_keys();
    } else {
      set_clock(cluster_);
    }
  }

  Deployment plan() {
    cluster_.name = scenario_->name;
    cluster_.dashboard = keys_.dashboard;
    cluster_.desk = layout_.endpoint_of("desk");
    const auto find = [this](const std::string& name) { return node_directory_of(name); };
    const DeployedSettings stored =
        before_ ? read_stored_settings(*before_, find, codec_) : DeployedSettings();
    std::vector<std::string> notes = configure(stored.agents);
    add_processes();

    Deployment deployment{.computers = layout_.computers(),
                          .pages = pages_,
                          .notes = std::move(notes),
                          .is_update = before_.has_value(),
                          .dry_run = options_.dry_run};
    if (before_) deployment.changes = list_changes(stored, planned_settings(), codec_);
    deployment.settings_version =
        settings_version_of(stored.agents) + (deployment.changes.empty() ? 0 : 1);
    encode_settings(deployment.settings_version);
    if (before_) {
      const auto add = std::back_inserter(deployment.changes);
      std::ranges::copy(database_changes(*scenario_, layout_, *before_, directory_), add);
      std::ranges::copy(standby_changes(before_->standbys, cluster_.standbys), add);
    }
    for (const std::string& name : options_.rotate_keys) {
      deployment.changes.push_back(
          {.subject = "key of " + name,
           .effect = "Its messages wait until both ends of a link have the new key."});
    }
    return deployment;
  }

  void write() {
    if (!before_) cluster_.clients.push_back(node_directory_of("desk").create().public_key);
    for (auto& [name, peer] : cluster_.peers) {
      if (peer.key.empty()) peer.key = node_directory_of(name).create().public_key;
    }
    for (const auto& [name, bytes] : encoded_) write_settings_file(node_directory_of(name), bytes);
    for (const auto& [name, controller] : controllers_) {
      node_directory_of(name).write(NodeDirectory::kControllerSettings,
                                    controller_settings(controller, scenario_->network.heartbeat));
    }
    write_pages(false);
    Scenario deployed = *scenario_;
    deployed.start = cluster_.start;
    deployed.start_fold = cluster_.start_fold;
    store_plant(node_directory_of("coordinator"), std::move(deployed), policy());
    rotation_.write(layout_, cluster_);
    write_database_settings(*scenario_, layout_, directory_);
    write_standby_folders(layout_, before_ ? before_->standbys : Standbys(), directory_);
    write_pages(true);
    for (const Computer& computer : layout_.computers()) {
      fs::create_directories(state_of(computer).path());
      state_of(computer).write(cluster_);
      write_units(directory_ / computer.name, computer, options_.program);
    }
    for (const fs::path& file : cluster_files(directory_)) {
      const std::string computer = file.parent_path().parent_path().filename();
      if (std::ranges::count(layout_.computers(), computer, &Computer::name) == 0) fs::remove(file);
    }
  }

 private:
  const Policy& policy() const { return rules_of(agents_.front()).policy; }
  StateDirectory state_of(const Computer& computer) const {
    return StateDirectory(directory_ / computer.name / "state");
  }
  NodeDirectory node_directory_of(const std::string& peer_name) const {
    return state_of(layout_.computer_of(peer_name)).node_directory(peer_name);
  }

  StationPorts earlier_station_ports() const {
    StationPorts ports;
    for (const std::string& machine : scenario_->names.machines.all()) {
      if (const auto port = stored_station_port(node_directory_of("controller/" + machine)))
        ports[machine] = *port;
    }
    return ports;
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

  void check_keys() const {
    const auto check = [&](const std::string& name, const std::vector<std::string>& public_keys) {
      if (std::ranges::count(options_.rotate_keys, name) == 0)
        check_secret_key(name, node_directory_of(name), public_keys);
    };
    check("desk", before_->clients);
    for (const auto& [name, peer] : before_->peers) check(name, {peer.key});
  }

  /// Makes the agents' settings, and returns the notes on their rules.
  std::vector<std::string> configure(const std::vector<AgentSettings>& stored) {
    std::vector<std::string> notes;
    const Policy* before = stored.empty() ? nullptr : &rules_of(stored.front()).policy;
    if (before != nullptr) {
      if (auto note = keep_stored_routing(*before, scenario_->policy)) notes.push_back(*note);
    }
    agents_ = reconfigure_agents(stored, *scenario_);
    if (before != nullptr && rules_text(*before) != rules_text(policy())) {
      notes.push_back(fmt::format("this shop had {}; it now gets {}", rules_text(*before),
                                  rules_text(policy())));
    }
    return notes;
  }

  /// Lists the agents, drivers and pages, and gives the agents what follows from the controllers.
  void add_processes() {
    Duration command_lifetime;
    for (const auto& controller : keys_.controllers)
      command_lifetime = std::max(command_lifetime, controller.config.timing.command_lifetime());
    add_page("coordinator", cluster_.dashboard);
    for (AgentSettings& settings : agents_) {
      std::visit([&](auto& any) { any.rules.link.value().command_lifetime = command_lifetime; },
                 settings);
      add_peer(address_of(settings).text(scenario_->names));
      if (auto* machine = std::get_if<MachineSettings>(&settings)) add_driver(*machine);
    }
    if (const Computer* spare = layout_.standby_of("coordinator"))
      add_page(*spare, "coordinator", keys_.standby_dashboard);
  }

  /// A new process has no key until `write`.
  void add_peer(const std::string& peer_name) {
    cluster_.peers[peer_name].endpoint = layout_.endpoint_of(peer_name);
  }

  void add_driver(MachineSettings& machine) {
    const std::string name = Address::controller_of(machine.profile.id).text(scenario_->names);
    const auto& [controller, config] = keys_.controllers[machine.profile.id.index()];
    machine.learns_slowness = true;
    machine.overrun_factor = config.overrun_factor;
    add_peer(name);
    controllers_[name] = controller;
    if (const auto& page = config.device.page)
      add_page(name, fmt::format("{}:{}", page->ip, page->port));
  }

  void add_page(const std::string& peer_name, const std::string& listen) {
    add_page(layout_.computer_of(peer_name), peer_name, listen);
  }

  void add_page(const Computer& computer, const std::string& peer_name, const std::string& listen) {
    pages_.push_back({peer_name, computer.name, listen,
                      folder_on(computer, peer_name, directory_).path() / "token", computer.web});
  }

  bool is_standby(const Deployment::Page& page) const {
    return page.computer != layout_.computer_of(page.peer_name).name;
  }

  /// A standby's pages come after its folder, so that they keep the token of its agent.
  void write_pages(bool of_standbys) const {
    for (const Deployment::Page& page : pages_) {
      if (is_standby(page) != of_standbys) continue;
      const NodeDirectory folder(fs::path(page.token_file).parent_path());
      folder.create_token();
      store_web_settings(folder, page.web);
    }
  }

  DeployedSettings planned_settings() const {
    DeployedSettings planned{cluster_, agents_, controllers_};
    for (const Deployment::Page& page : pages_) planned.pages.emplace(page.peer_name, page.web);
    return planned;
  }

  void encode_settings(std::uint64_t version) {
    for (AgentSettings& settings : agents_) {
      std::visit([&](auto& any) { any.rules.settings_version = version; }, settings);
      encoded_[address_of(settings).text(scenario_->names)] = codec_.encode_settings(settings);
    }
  }

  Scenario* scenario_;
  DeployOptions options_;
  fs::path directory_;
  Codec codec_;
  std::optional<ClusterConfig> before_;
  KeyRotation rotation_;
  Layout layout_;
  DeploymentKeys keys_;
  ClusterConfig cluster_;
  std::vector<AgentSettings> agents_;
  /// Both maps are keyed by the address of the process.
  std::map<std::string, std::string> encoded_;
  std::map<std::string, RuleSpec> controllers_;
  std::vector<Deployment::Page> pages_;
};

std::string comparison_text(const Deployment& deployment) {
  if (!deployment.is_update) return "";
  if (deployment.changes.empty())
    return fmt::format("Nothing differs. The settings keep version {}.\n\n",
                       deployment.settings_version);
  return fmt::format("These things differ, and the settings have version {}:\n\n{}\n",
                     deployment.settings_version, changes_text(deployment.changes));
}

}  // namespace

Deployment deploy_shop(Scenario scenario, const DeployOptions& options) {
  const std::string& program = options.program;
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("/._+-").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!program.starts_with('/') || !std::ranges::all_of(program, is_plain)) {
    throw InputError({"--program"}, quote(program) +
                                        " cannot be used in a systemd unit; give an absolute path "
                                        "of letters, digits and /._+-");
  }
  Deployer deployer(scenario, options);
  Deployment deployment = deployer.plan();
  if (!options.dry_run) deployer.write();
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
  const std::string summary = fmt::format("{}{}\n{}\n", comparison_text(*this),
                                          text_table("<<>", rows), text_table("<<<<", sites));
  if (dry_run) return summary + "Nothing was written, because this is a dry run.\n";
  return fmt::format(
      "{}Copy each folder of {} to its computer, and there run its install.sh as root; the "
      "coordinator's last.\n"
      "Keep {} safe: it holds the keys, and a later deployment needs it.\n",
      summary, directory, directory);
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
                      {"pages", Json::array(pages, page_json)},
                      {"settings_version", settings_version},
                      {"changes", changes_json(changes)},
                      {"dry_run", dry_run}})
      .document();
}

}  // namespace takt
