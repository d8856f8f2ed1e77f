#pragma once

#include <filesystem>
#include <memory>
#include <vector>

namespace takt {

/// The contents that several journals had at one instant, while their processes go on writing. It
/// is what a loss of power at that instant would have left.
///
/// It changes no journal, and does not depend on a journal's format. Files that SQLite creates
/// beside a journal get the journal's owner. Every failure throws `std::runtime_error`, naming the
/// file. One thread at a time may use it.
class JournalSnapshots {
 public:
  /// Holds back all commits for as long as it takes to get every write lock, and never for more
  /// than a fifth of a second at a time. It fails if a journal stays locked for ten seconds.
  explicit JournalSnapshots(const std::vector<std::filesystem::path>& journals);
  ~JournalSnapshots();

  /// Writes the snapshot of the journal at `index` to a new file, which needs no other file beside
  /// it. Call it at most once per journal: the journal's write-ahead log grows until then.
  void copy(std::size_t index, const std::filesystem::path& target);

 private:
  class Source;

  void lock_all();

  std::vector<std::unique_ptr<Source>> sources_;
};

}  // namespace takt
