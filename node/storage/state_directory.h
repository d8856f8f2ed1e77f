#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "node/transport/cluster_config.h"
#include "node/transport/keys.h"

// The files of a live shop: its cluster configuration, keys, settings and journals.
// docs/operations.md describes the layout.
namespace takt {

/// The folder of one process in a state directory. The process needs no other's folder, so this one
/// can be moved to the computer that runs it. The object is only a path, and keeps no file open.
class NodeDirectory {
 public:
  explicit NodeDirectory(std::filesystem::path path) : path_(std::move(path)) {}

  /// Creates the folder, accessible only to this user, and writes a new secret key into it.
  KeyPair create() const;
  /// Creates the token for the process's web page, unless there is one.
  void create_token() const;
  /// Writes the file `name` atomically. It throws `std::system_error`.
  void write(const std::string& name, std::string_view bytes) const;

  // These three throw `InputError` if the file is missing or invalid.
  KeyPair keys() const;
  std::string token() const;
  /// Returns the first line of a file that contains a secret. A relative path starts at this
  /// folder.
  std::string read_secret(const std::string& file) const;

  /// Whether a process has its `NodeDirectoryLock`. It creates no file.
  bool is_locked() const;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path journal() const { return path_ / "journal.db"; }

  static constexpr const char* kSecretKey = "secret.key";
  static constexpr const char* kSettings = "settings.pb";
  static constexpr const char* kControllerSettings = "controller.yaml";
  static constexpr const char* kLock = "lock";

 private:
  void write_secret(const std::string& name, const std::string& secret) const;

  std::filesystem::path path_;
};

/// An exclusive lock on a node directory. It lasts until it is destroyed or the process ends.
class NodeDirectoryLock {
 public:
  /// It waits up to a second, in case the process that has the lock is exiting. It then throws a
  /// `std::runtime_error` which says that `who` is already running. It throws `InputError` if the
  /// lock file cannot be opened.
  NodeDirectoryLock(const NodeDirectory& node_directory, std::string_view who);
  NodeDirectoryLock(const NodeDirectoryLock&) = delete;
  NodeDirectoryLock& operator=(const NodeDirectoryLock&) = delete;
  ~NodeDirectoryLock();

 private:
  int descriptor_;
};

/// The directory that `--state` names. It contains the cluster configuration, and a node directory
/// for each process. The object is only a path.
class StateDirectory {
 public:
  explicit StateDirectory(std::filesystem::path path) : path_(std::move(path)) {}

  const std::filesystem::path& path() const { return path_; }
  /// Whether the directory has a cluster configuration.
  bool contains_shop() const;
  /// Reads the cluster configuration. It throws `InputError` if that is missing or invalid.
  ClusterConfig cluster() const;
  /// Syncs all other files to disk, and then writes the cluster configuration. So a directory that
  /// has a configuration is complete, even after a loss of power. It throws `std::system_error`.
  void write(const ClusterConfig& cluster) const;

  /// Takes the address of an agent or a controller, "desk" or "floor". The folder need not exist.
  NodeDirectory node_directory(std::string_view peer_name) const;

  static constexpr const char* kClusterConfig = "shop.json";

 private:
  std::filesystem::path path_;
};

}  // namespace takt
