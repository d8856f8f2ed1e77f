#include "launch/deploy/standbys.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text_file.h"
#include "node/http/web_settings.h"
#include "node/storage/database_settings.h"
#include "shop/text.h"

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

std::vector<std::string> standby_changes(const Standbys& before, const Standbys& after) {
  std::vector<std::string> changes;
  for (const auto& [agent, old] : before) {
    const auto now = after.find(agent);
    if (now != after.end() && (now->second.host == old.host || now->second.main_host == old.host))
      continue;
    changes.push_back(
        fmt::format("{} loses its standby on host {}; stop that process before you install, and "
                    "delete its folder there",
                    agent, quote(old.host)));
  }
  for (const auto& [agent, now] : after) {
    const auto old = before.find(agent);
    if (old == before.end() || old->second.host != now.host)
      changes.push_back(fmt::format("{} gets a standby on host {}", agent, quote(now.host)));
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
