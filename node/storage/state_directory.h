#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "node/transport/cluster_config.h"
#include "node/transport/keys.h"

namespace takt {

/// One party's own folder. It needs no other's, so it may be moved to the party's computer.
class NodeDirectory {
 public:
  explicit NodeDirectory(std::filesystem::path path) : path_(std::move(path)) {}

  /// Makes the folder, for this user alone, and a new secret key in it.
  KeyPair create() const;
  /// Makes a token for the party's web page, unless it has one.
  void create_token() const;
  /// Whole or not at all. It throws `std::system_error`.
  void write(const std::string& name, std::string_view bytes) const;

  // These throw `InputError`.
  KeyPair keys() const;
  std::string token() const;
  /// The first line of a file that holds a secret. A relative path starts here.
  std::string secret_in(const std::string& file) const;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path journal() const { return path_ / "journal.db"; }

  static constexpr const char* kSettings = "settings.pb";
  static constexpr const char* kControllerSettings = "controller.yaml";
  static constexpr const char* kLock = "lock";

 private:
  void write_secret(const std::string& name, const std::string& secret) const;

  std::filesystem::path path_;
};

/// Keeps every other process out of a home, until it is destroyed or this process ends.
class NodeDirectoryLock {
 public:
  /// It waits a moment for a holder that is dying, and then throws `std::runtime_error`, saying
  /// that `who` is running.
  NodeDirectoryLock(const NodeDirectory& node_directory, std::string_view who);
  NodeDirectoryLock(const NodeDirectoryLock&) = delete;
  NodeDirectoryLock& operator=(const NodeDirectoryLock&) = delete;
  ~NodeDirectoryLock();

 private:
  int descriptor_;
};

/// What `--state` names: the roster, and a home for each party.
class StateDirectory {
 public:
  explicit StateDirectory(std::filesystem::path path) : path_(std::move(path)) {}

  const std::filesystem::path& path() const { return path_; }
  bool holds_a_shop() const;
  /// It throws `InputError`.
  ClusterConfig cluster() const;
  /// Once all else in the directory is on the disk.
  void write(const ClusterConfig& cluster) const;

  /// For an agent's or a controller's address, "desk" or "floor".
  NodeDirectory node_directory(std::string_view party) const;

 private:
  std::filesystem::path path_;
};

}  // namespace takt
