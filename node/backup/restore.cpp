#include "node/backup/restore.h"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <list>

#include "node/backup/backup.h"
#include "node/backup/staging_directory.h"
#include "node/storage/database_settings.h"
#include "node/storage/fact_store.h"
#include "node/storage/journal.h"
#include "shop/input_error.h"
#include "shop/text.h"

namespace takt {
namespace {

namespace fs = std::filesystem;

constexpr const char* kShopFile = StateDirectory::kClusterConfig;

/// The names of what a restore would move, with the cluster configuration first.
std::vector<fs::path> shop_entries(const fs::path& directory) {
  std::vector<fs::path> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(directory)) {
    const std::string name = entry.path().filename();
    if (name != "lost+found" && !name.starts_with(kReplacedPrefix) &&
        !StagingDirectory::is_one(name))
      names.emplace_back(name);
  }
  std::ranges::sort(names);
  std::ranges::stable_partition(names, [](const fs::path& name) { return name == kShopFile; });
  return names;
}

/// Checks that the directory may be replaced, and keeps its processes from starting.
std::list<NodeDirectoryLock> claim_state(const fs::path& directory, bool may_replace) {
  const std::vector<fs::path> names = shop_entries(directory);
  for (const fs::path& name : names) {
    if (!NodeDirectory(directory / name).is_locked()) continue;
    throw InputError({directory}, fmt::format("the process of {} is running; stop this computer's "
                                              "agents first, with: systemctl stop takt.target",
                                              quote(name.string())));
  }
  if (!names.empty() && !may_replace) {
    throw InputError({directory},
                     "it is not empty; add --replace to move its contents into a folder of their "
                     "own, or give another --state");
  }
  std::list<NodeDirectoryLock> locks;
  for (const fs::path& name : names) {
    // A new lock file would make a first start look like the loss of a journal.
    if (std::error_code absent; fs::exists(directory / name / NodeDirectory::kLock, absent))
      locks.emplace_back(NodeDirectory(directory / name), quote(name.string()));
  }
  return locks;
}

/// Returns the agents. One that had not yet started at the backup gets a journal for the fault.
std::vector<std::string> mark_as_restored(const StateDirectory& state,
                                          const BackupManifest& manifest) {
  Codec codec;
  const FactRow fault =
      fault_row({JournalFault::Reason::restored, "it was made at " + manifest.created}, codec);
  std::vector<std::string> agents;
  const ClusterConfig cluster = state.cluster();
  for (const auto& [name, peer] : cluster.peers) {
    const NodeDirectory directory = state.node_directory(name);
    if (name.starts_with("controller/") || !fs::exists(directory.path())) continue;
    if (!fs::exists(directory.journal())) {
      if (stored_database_settings(directory)) continue;
      Journal::create(directory.journal(), name);
    }
    Journal(directory.journal(), name).commit({.facts = {fault}});
    agents.push_back(name);
  }
  return agents;
}

/// Only root can give files away. They go to the directory's owner, unless that is root, and then
/// to the user who owned the backup's. Returns false if this computer has no such user.
bool give_to_owner(const fs::path& files, const fs::path& directory, const std::string& name) {
  struct stat owner{};
  if (geteuid() != 0 || stat(directory.c_str(), &owner) != 0) return true;
  if (owner.st_uid == 0) {
    const passwd* user = getpwnam(name.c_str());  // NOLINT(concurrency-mt-unsafe): one thread
    if (user == nullptr) return false;
    owner.st_uid = user->pw_uid;
    owner.st_gid = user->pw_gid;
  }
  const auto give = [&](const fs::path& path) {
    if (chown(path.c_str(), owner.st_uid, owner.st_gid) != 0)
      throw std::system_error(errno, std::generic_category(), "cannot set the owner of the files");
  };
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(files)) give(entry);
  give(directory);
  return true;
}

fs::path make_replaced_folder(const fs::path& directory) {
  const std::string name =
      fmt::format("{}{:%Y%m%dT%H%M%SZ}", kReplacedPrefix, fmt::gmtime(std::time(nullptr)));
  fs::path folder = directory / name;
  for (int n = 2; !fs::create_directory(folder); ++n)
    folder = directory / fmt::format("{}-{}", name, n);
  fs::permissions(folder, fs::perms::owner_all);
  return folder;
}

RestoreResult restore_into(const fs::path& file, const fs::path& directory,
                           const RestoreOptions& options) {
  const std::list<NodeDirectoryLock> locks = claim_state(directory, options.replace);
  const StagingDirectory staging(directory);
  RestoreResult result{.manifest = unpack_backup(file, staging.path())};
  const StateDirectory unpacked(staging.path() / kBackupStateFolder);
  if (!unpacked.contains_shop()) throw InputError({file}, "the backup has no shop.json");
  if (!options.no_work_since) result.to_recover = mark_as_restored(unpacked, result.manifest);
  if (!give_to_owner(unpacked.path(), directory, result.manifest.owner)) {
    result.notes.push_back(fmt::format(
        "there is no user {} here, so the files belong to root until you run install.sh",
        quote(result.manifest.owner)));
  }
  staging.sync();

  for (const fs::path& name : shop_entries(directory)) {
    if (!result.replaced) result.replaced = make_replaced_folder(directory);
    fs::rename(directory / name, *result.replaced / name);
    if (!fs::exists(unpacked.path() / name))
      result.notes.push_back(quote(name.string()) + " was here, but is not in the backup");
  }
  for (const fs::path& name : shop_entries(unpacked.path())) {
    if (name != kShopFile) fs::rename(unpacked.path() / name, directory / name);
  }
  staging.sync();
  fs::rename(unpacked.path() / kShopFile, directory / kShopFile);
  staging.sync();
  return result;
}

}  // namespace

RestoreResult restore_backup(const fs::path& file, const StateDirectory& state,
                             const RestoreOptions& options) {
  const fs::path& directory = state.path();
  std::error_code error;
  if (fs::exists(directory, error) && !fs::is_directory(directory))
    throw InputError({directory}, "it is not a directory; give another --state");
  check_state_is_readable(state);
  // A file size limit must act like a full disk.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  const bool is_new = fs::create_directories(directory, error);
  if (error) throw std::system_error(error, "cannot create '" + directory.string() + "'");
  try {
    if (is_new) fs::permissions(directory, fs::perms::owner_all);
    return restore_into(file, directory, options);
  } catch (...) {
    if (is_new) fs::remove(directory, error);  // only if it is empty
    throw;
  }
}

}  // namespace takt
