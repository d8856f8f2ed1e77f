#include "node/storage/commit_mark.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "node/storage/checksum.h"
#include "node/storage/file_owner.h"

namespace takt {
namespace {

/// Its length is fixed, so that one write replaces it.
std::string line_of(CommitMark mark) {
  return fmt::format("{:020} {:020} {:08x}\n", mark.journal, mark.commits,
                     Checksum().number(mark.journal).number(mark.commits).value());
}

}  // namespace

std::optional<CommitMark> read_commit_mark(const std::string& journal) {
  CommitMark mark;
  std::string line = line_of(mark);
  std::ifstream(journal + kCommitMarkSuffix, std::ios::binary).read(line.data(), std::ssize(line));
  std::istringstream(line) >> mark.journal >> mark.commits;
  return mark.commits != 0 && line == line_of(mark) ? std::optional(mark) : std::nullopt;
}

CommitMarkWriter::~CommitMarkWriter() {
  if (descriptor_ >= 0) close(descriptor_);
}

void CommitMarkWriter::write(CommitMark mark) {
  if (descriptor_ < 0) {
    descriptor_ =
        open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, S_IRUSR | S_IWUSR);
    if (descriptor_ < 0) return;
    give_to_directory_owner(path_);
  }
  const std::string line = line_of(mark);
  [[maybe_unused]] const ssize_t written = pwrite(descriptor_, line.data(), line.size(), 0);
}

}  // namespace takt
