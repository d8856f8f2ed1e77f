#include "launch/deploy/journal_database.h"

#include <fmt/core.h>

#include "node/storage/database_settings.h"
#include "node/system/secrets.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr const char* kShopIdFile = "shop.id";

/// The id outlives the database's settings, so that a shop always finds its own journals again.
std::string shop_id(const NodeDirectory& coordinator) {
  if (!std::filesystem::exists(coordinator.path() / kShopIdFile)) {
    const auto stored = stored_database_settings(coordinator);
    coordinator.write(kShopIdFile, (stored ? stored->shop : random_secret()) + "\n");
  }
  return std::string(trim(coordinator.read_secret(kShopIdFile)));
}

Duration lease_of(const JournalDatabase& database) {
  return kMillisecond * (database.lease.value_or(DatabaseSettings::kDefaultLease).micros() / 1000);
}

}  // namespace

void check_database(const Scenario& scenario) {
  const std::optional<JournalDatabase>& database = scenario.database;
  if (!database) return;
  check_connection_string(database->connection, database->location);
  const Duration lease = lease_of(*database);
  if (lease < DatabaseSettings::kShortestLease || lease > DatabaseSettings::kLongestLease) {
    throw InputError(database->location,
                     fmt::format("the database's 'lease' cannot be {} s; write a time from 500ms "
                                 "to 600s, with its unit",
                                 lease / kSecond));
  }
}

std::vector<Change> database_changes(const Scenario& scenario, const Layout& layout,
                                     const ClusterConfig& before,
                                     const std::filesystem::path& directory) {
  const auto old = stored_database_settings(
      folder_on(layout.computer_of("coordinator"), "coordinator", directory));
  const std::optional<JournalDatabase>& database = scenario.database;
  for (const auto& [agent, standby] : before.standbys) {
    if (database || layout.computer_of(agent).name != standby.host) continue;
    throw InputError({}, fmt::format("{} cannot move to its standby's host while the database is "
                                     "removed; first deploy and install only the move",
                                     quote(agent)));
  }
  if (!old && !database) return {};
  if (!old || !database) {
    return {{"journals of the coordinator and the stages", old ? "PostgreSQL" : "SQLite",
             old ? "SQLite" : "PostgreSQL", "Each agent moves its journal when it restarts."}};
  }
  std::vector<Change> changes;
  if (old->connection != database->connection) {
    changes.push_back({"connection to the database", old->connection, database->connection,
                       "No journal is moved, so it must lead to the same data."});
  }
  const std::string at_restart = "It applies when the coordinator and the stages restart.";
  if (old->password_file != database->password_file) {
    changes.push_back(
        {"password file of the database", old->password_file, database->password_file, at_restart});
  }
  if (old->lease != lease_of(*database)) {
    changes.push_back({"lease", fmt::format("{}s", old->lease / kSecond),
                       fmt::format("{}s", lease_of(*database) / kSecond), at_restart});
  }
  return changes;
}

void write_database_settings(const Scenario& scenario, const Layout& layout,
                             const std::filesystem::path& directory) {
  std::vector<std::string> agents{"coordinator"};
  for (const std::string& stage : scenario.names.stages.all()) agents.push_back("stage/" + stage);
  const auto main_folder = [&](const std::string& agent) {
    return folder_on(layout.computer_of(agent), agent, directory);
  };
  if (!scenario.database) {
    for (const std::string& agent : agents)
      std::filesystem::remove(main_folder(agent).path() / DatabaseSettings::kFile);
    return;
  }
  DatabaseSettings settings{.connection = scenario.database->connection,
                            .password_file = scenario.database->password_file,
                            .lease = lease_of(*scenario.database),
                            .shop = shop_id(main_folder("coordinator"))};
  const auto store = [&](const Computer& computer, const std::string& agent, bool is_standby) {
    settings.host = computer.name;
    settings.standby = is_standby;
    store_database_settings(folder_on(computer, agent, directory), settings);
  };
  for (const std::string& agent : agents) {
    store(layout.computer_of(agent), agent, false);
    if (const Computer* computer = layout.standby_of(agent)) store(*computer, agent, true);
  }
}

}  // namespace takt
