#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace takt {

/// Files that appear in a directory whole, or not at all. Each is written under a temporary name,
/// and none replaces an older file before `commit`. Without a commit, the destructor removes them
/// and any directories made for them.
///
/// Every failure throws `std::system_error`, naming the path.
class StagedFiles {
 public:
  /// Makes `directory` and its parents, where they are missing.
  explicit StagedFiles(std::filesystem::path directory);
  ~StagedFiles();
  StagedFiles(const StagedFiles&) = delete;
  StagedFiles& operator=(const StagedFiles&) = delete;

  /// Writes a file under its temporary name. It returns once `text` is on the disk, so a full disk
  /// is detected here.
  void add(const std::string& name, std::string_view text);

  /// Gives the files their final names, in the order in which they were added.
  void commit();

 private:
  void make_directories();
  void discard() const;
  std::filesystem::path temporary(const std::string& name) const;

  std::filesystem::path directory_;
  std::vector<std::filesystem::path> made_;  ///< The directories that it created, deepest first.
  std::vector<std::string> names_;
};

}  // namespace takt
