#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "node/backup/backup_file.h"
#include "node/storage/state_directory.h"

namespace takt {

/// The start of the name of a folder in a state directory, in which a restore keeps what it has
/// replaced. Backups leave such folders out.
inline constexpr std::string_view kReplacedPrefix = "replaced-";

struct BackupResult {
  BackupManifest manifest;
  std::uintmax_t bytes = 0;
  /// What the file lacks, for a person.
  std::vector<std::string> notes;
};

/// Throws `InputError` if this user lacks the permission. The directory need not exist.
void check_state_is_readable(const StateDirectory& state);

/// Writes the keys, settings and journals of a state directory to `file`, which only this user can
/// read. The agents may be running: all journals are from one instant. It returns once the file is
/// on the disk, and has been read back and checked. Until then, an earlier `file` stays as it is.
///
/// It throws `InputError` if `state` has no shop or `file` is no place for a backup, and
/// `std::runtime_error` if a journal is missing or damaged, or a file cannot be read or written.
BackupResult make_backup(const StateDirectory& state, const std::filesystem::path& file);

}  // namespace takt
