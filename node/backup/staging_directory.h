#pragma once

#include <filesystem>

namespace takt {

/// A hidden directory that only this user can open, for files that are later renamed into its
/// parent. The destructor removes it, with its contents.
///
/// Every failure throws `std::system_error`, naming the parent.
class StagingDirectory {
 public:
  /// It also removes the staging directories that killed processes have left in `parent`.
  explicit StagingDirectory(std::filesystem::path parent);
  StagingDirectory(const StagingDirectory&) = delete;
  StagingDirectory& operator=(const StagingDirectory&) = delete;
  ~StagingDirectory();

  static bool is_one(const std::filesystem::path& path);

  const std::filesystem::path& path() const { return path_; }
  /// Returns once all that was written to its file system is on the disk.
  void sync() const;

 private:
  std::filesystem::path parent_;
  std::filesystem::path path_;
  int descriptor_ = -1;  ///< Its lock shows that the directory is in use.
};

}  // namespace takt
