#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "node/backup/backup_file.h"
#include "node/storage/state_directory.h"

namespace takt {

struct RestoreOptions {
  /// Whether it may move away what the state directory contains.
  bool replace = false;
  /// A person's statement that no agent or machine of the shop has done anything since the backup.
  bool no_work_since = false;
};

struct RestoreResult {
  BackupManifest manifest;
  /// The agents that serve nothing until they are recovered.
  std::vector<std::string> to_recover;
  /// The folder that has the earlier contents of the state directory, if there were any.
  std::optional<std::filesystem::path> replaced;
  std::vector<std::string> notes;
};

/// Fills a state directory from a backup, and creates the directory if it is missing. Unless
/// `no_work_since`, each agent's journal gets a `JournalFault`, so that no work is repeated. A
/// driver's journal needs none: a driver starts only what its agent commands, and takes the numbers
/// of its commands from the device.
///
/// It deletes nothing. All files are checked before any is moved, and the directory has no cluster
/// configuration while they move, so no agent can start from half of them.
///
/// It throws `InputError` if the backup is damaged, a process of the shop runs there, or the
/// directory is not empty and may not be replaced. It throws `std::runtime_error` if it cannot
/// write.
RestoreResult restore_backup(const std::filesystem::path& file, const StateDirectory& state,
                             const RestoreOptions& options);

}  // namespace takt
