#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

// The format of a backup: a zip file with the folder `state`, the manifest `backup.json`, and
// `SHA256SUMS` for all of them. docs/backups.md describes it.
namespace takt {

/// The version of the format that is read and written.
inline constexpr int kBackupFormat = 1;
/// The folder of a backup that has the files of the state directory.
inline constexpr const char* kBackupStateFolder = "state";

/// What a backup says about itself.
struct BackupManifest {
  std::string shop;
  /// The name of the computer.
  std::string host;
  /// The instant of the journals, as "2026-03-05T14:30:00Z".
  std::string created;
  /// The name of the user who owned the state directory.
  std::string owner;
  /// The addresses of the processes whose journals are in the backup.
  std::vector<std::string> journals;
  /// The agents whose journals are in PostgreSQL, and so are not in the backup.
  std::vector<std::string> journals_in_postgresql;
};

/// Adds the manifest and the checksums to `folder`, which has a folder `state` of regular files,
/// and packs all of it as `file`. It throws `std::runtime_error` if it cannot write.
void pack_backup(const std::filesystem::path& folder, const BackupManifest& manifest,
                 const std::filesystem::path& file);

/// Checks every path and checksum of a backup. If a `folder` is given, it unpacks the backup there,
/// for this user alone. It throws `InputError` if the file is not a whole backup of a known format,
/// and `std::runtime_error` if it cannot write.
BackupManifest unpack_backup(const std::filesystem::path& file,
                             const std::optional<std::filesystem::path>& folder);

}  // namespace takt
