#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "node/live/keys.h"
#include "node/live/roster.h"

namespace takt {

/// One party's own folder. It needs no other's, so it may be moved to the party's computer.
class Home {
 public:
  explicit Home(std::filesystem::path path) : path_(std::move(path)) {}

  /// Makes the folder, for this user alone, and a new secret key in it.
  KeyPair found() const;
  /// Whole or not at all. It throws `std::system_error`.
  void write(const std::string& name, std::string_view bytes) const;

  /// It throws `InputError`.
  KeyPair keys() const;
  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path journal() const { return path_ / "journal.db"; }

  static constexpr const char* kSettings = "settings.pb";

 private:
  std::filesystem::path path_;
};

/// Keeps every other process out of a home, until it is destroyed or this process ends.
class HomeLock {
 public:
  /// It waits a moment for a holder that is dying, and then throws `std::runtime_error`, saying
  /// that `who` is running.
  HomeLock(const Home& home, std::string_view who);
  HomeLock(const HomeLock&) = delete;
  HomeLock& operator=(const HomeLock&) = delete;
  ~HomeLock();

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
  Roster roster() const;
  /// Once all else in the directory is on the disk.
  void write(const Roster& roster) const;

  /// For an agent's address, "desk" or "floor".
  Home home(std::string_view party) const;

 private:
  std::filesystem::path path_;
};

}  // namespace takt
