#include "launch/deploy/standbys.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text_file.h"
#include "node/http/web_settings.h"
#include "node/storage/database_settings.h"

namespace takt {
namespace {

namespace fs = std::filesystem;

/// The folders that a computer needs to run this standby.
std::vector<std::string> folders_of_standby(const std::string& agent) {
  if (agent == "coordinator") return {agent, "desk"};
  return {agent};
}

bool belongs_to_one_computer(const std::string& file) {
  return file.starts_with("journal.") || file == NodeDirectory::kLock ||
         file == DatabaseSettings::kFile || file == kWebSettingsFile;
}

void mirror_folder(const NodeDirectory& from, const NodeDirectory& to) {
  fs::create_directories(to.path());
  fs::permissions(to.path(), fs::perms::owner_all);
  for (const fs::directory_entry& file : fs::directory_iterator(from.path())) {
    const std::string name = file.path().filename();
    if (!file.is_regular_file() || belongs_to_one_computer(name)) continue;
    to.write(name, read_file(file.path()));
    fs::permissions(to.path() / name, file.status().permissions());
  }
}

void remove_former_standby(const std::string& agent, const std::string& host, const Layout& layout,
                           const fs::path& directory) {
  const auto computer = std::ranges::find(layout.computers(), host, &Computer::name);
  const bool is_in_shop = computer != layout.computers().end();
  if (is_in_shop && std::ranges::count(computer->runs, agent) > 0) return;
  const StateDirectory state(directory / host / "state");
  for (const std::string& name : folders_of_standby(agent))
    fs::remove_all(state.node_directory(name).path());
  // A later deployment must not take its keys from a computer that is no longer written.
  if (!is_in_shop) fs::remove(state.path() / StateDirectory::kClusterConfig);
}

}  // namespace

Standbys list_standbys(const Layout& layout, const std::string& dashboard) {
  Standbys standbys;
  for (const Computer& computer : layout.computers()) {
    for (const std::string& agent : computer.standby) {
      ClusterConfig::Standby& standby = standbys[agent] = {
          computer.name, layout.computer_of(agent).name, layout.standby_endpoint_of(agent)};
      if (agent != "coordinator") continue;
      standby.desk = layout.standby_endpoint_of("desk");
      standby.dashboard = dashboard;
    }
  }
  return standbys;
}

std::vector<Change> standby_changes(const Standbys& before, const Standbys& after) {
  const auto place = [](const ClusterConfig::Standby& standby) {
    return fmt::format("{} at {}{}", standby.host, standby.endpoint,
                       standby.dashboard.empty() ? "" : ", dashboard " + standby.dashboard);
  };
  const std::string everywhere = "Install on every computer, as each must know its standbys.";
  const std::string stop_first =
      "Stop the old standby before you install, and then delete its folder on its computer. ";
  std::vector<Change> changes;
  for (const auto& [agent, old] : before) {
    const auto now = after.find(agent);
    const bool is_gone = now == after.end();
    if (!is_gone && place(now->second) == place(old)) continue;
    const bool keeps_host =
        !is_gone && (now->second.host == old.host || now->second.main_host == old.host);
    changes.push_back({"standby of " + agent, place(old), is_gone ? "" : place(now->second),
                       keeps_host ? everywhere : stop_first + everywhere});
  }
  for (const auto& [agent, now] : after) {
    if (!before.contains(agent))
      changes.push_back({"standby of " + agent, "", place(now), everywhere});
  }
  return changes;
}

void write_standby_folders(const Layout& layout, const Standbys& before,
                           const fs::path& directory) {
  for (const Computer& computer : layout.computers()) {
    for (const std::string& agent : computer.standby) {
      for (const std::string& name : folders_of_standby(agent)) {
        mirror_folder(folder_on(layout.computer_of(name), name, directory),
                      folder_on(computer, name, directory));
      }
    }
  }
  for (const auto& [agent, old] : before) remove_former_standby(agent, old.host, layout, directory);
}

}  // namespace takt
