#pragma once

#include <filesystem>

namespace takt {

/// A new directory that only this user can open. The destructor removes it, with its contents.
class TemporaryDirectory {
 public:
  /// It throws `std::system_error`.
  TemporaryDirectory();
  TemporaryDirectory(const TemporaryDirectory&) = delete;
  TemporaryDirectory& operator=(const TemporaryDirectory&) = delete;
  ~TemporaryDirectory();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace takt
