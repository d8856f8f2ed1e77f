#include "node/storage/file_owner.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace takt {

void give_to_directory_owner(const std::filesystem::path& path) {
  if (geteuid() != 0) return;
  struct stat directory{};
  struct stat file{};
  if (stat(std::filesystem::absolute(path).parent_path().c_str(), &directory) != 0 ||
      lstat(path.c_str(), &file) != 0 || file.st_uid == directory.st_uid)
    return;
  // A file with a second name is not one that this process has just made.
  if (!S_ISDIR(file.st_mode) && file.st_nlink > 1) return;
  // On a network share or in a container, even root may be unable to give files away.
  if (lchown(path.c_str(), directory.st_uid, directory.st_gid) != 0 && errno != EPERM &&
      errno != EINVAL) {
    throw std::system_error(errno, std::generic_category(),
                            "cannot give " + path.string() + " to the owner of its folder");
  }
}

}  // namespace takt
