#include "node/backup/staging_directory.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

namespace takt {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kStagingPrefix = ".takt-partial-";

void remove_if_abandoned(const fs::path& directory) {
  const int descriptor = open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (descriptor < 0) return;
  struct stat status{};
  std::error_code ignored;
  // An empty one may be new, and not yet locked.
  if (fstat(descriptor, &status) == 0 && status.st_uid == geteuid() &&
      !fs::is_empty(directory, ignored) && flock(descriptor, LOCK_EX | LOCK_NB) == 0)
    fs::remove_all(directory, ignored);
  close(descriptor);
}

std::system_error cannot_write_in(const fs::path& directory) {
  return {errno, std::generic_category(), "cannot write in '" + directory.string() + "'"};
}

}  // namespace

StagingDirectory::StagingDirectory(fs::path parent) : parent_(std::move(parent)) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(parent_, ignored)) {
    if (is_one(entry.path())) remove_if_abandoned(entry.path());
  }
  std::string name = parent_ / (std::string(kStagingPrefix) + "XXXXXX");
  if (mkdtemp(name.data()) == nullptr) throw cannot_write_in(parent_);
  path_ = name;
  descriptor_ = open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  // Where the file system has no locks, no other process can get one either.
  flock(descriptor_, LOCK_EX);
}

StagingDirectory::~StagingDirectory() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
  close(descriptor_);
}

bool StagingDirectory::is_one(const fs::path& path) {
  return path.filename().string().starts_with(kStagingPrefix);
}

void StagingDirectory::sync() const {
  if (syncfs(descriptor_) != 0) throw cannot_write_in(parent_);
}

}  // namespace takt
