#pragma once

#include <cstdint>
#include <optional>
#include <string>

// SQLite takes a damaged write-ahead log for one whose last write was cut short, and silently drops
// the commits from there on. So a small file beside the journal names its last commit. That file is
// written after the commit is on the disk, so it can be behind the journal, but never ahead.
namespace takt {

inline constexpr const char* kCommitMarkSuffix = "-commit";

struct CommitMark {
  std::uint64_t journal = 0;  ///< A random number that the journal got when it was made.
  std::uint64_t commits = 0;

  bool operator==(const CommitMark&) const = default;
};

/// Takes the journal's path. It returns nothing if the mark is missing or invalid, as it may be
/// after a loss of power. While the journal is in use, read the mark before the journal.
std::optional<CommitMark> read_commit_mark(const std::string& journal);

/// Writes a journal's mark. It does not sync, and ignores a failure, which only leaves it behind.
class CommitMarkWriter {
 public:
  explicit CommitMarkWriter(const std::string& journal) : path_(journal + kCommitMarkSuffix) {}
  CommitMarkWriter(const CommitMarkWriter&) = delete;
  CommitMarkWriter& operator=(const CommitMarkWriter&) = delete;
  ~CommitMarkWriter();

  void write(CommitMark mark);

 private:
  std::string path_;
  int descriptor_ = -1;
};

}  // namespace takt
