#include "node/storage/file_checksums.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <fstream>
#include <map>
#include <set>
#include <sstream>
#include <system_error>

#include "node/storage/checksum.h"
#include "shop/input_error.h"

namespace takt {
namespace {

namespace fs = std::filesystem;

/// It has a line for each file, and then a line with its own checksum.
constexpr const char* kChecksumsFile = "checksums";
constexpr std::size_t kChecksumDigits = 8;
constexpr std::chrono::seconds kChecksumInterval{2};

std::string contents_or_nothing(const fs::path& path) {
  std::ostringstream contents;
  contents << std::ifstream(path, std::ios::binary).rdbuf();
  return contents.str();
}

std::string checksum_text(std::string_view bytes) {
  return fmt::format("{:08x}", crc32_of(bytes));
}

/// Returns the size, the modification time and the name, or nothing if this is not a plain file.
std::string version_of(const fs::path& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return "";
  return fmt::format("{} {}.{:09} {}", status.st_size, status.st_mtim.tv_sec,
                     status.st_mtim.tv_nsec, path.filename().string());
}

struct FileChecksum {
  fs::path path;
  std::string version;
  std::string checksum;
};

/// The checksum of each version.
using KnownChecksums = std::map<std::string, std::string>;

/// It reads no file whose version is `known`, and takes that checksum for it.
std::vector<FileChecksum> present_checksums(const StateDirectory& state,
                                            const NodeDirectory& node_directory,
                                            const KnownChecksums& known = {}) {
  std::set<fs::path> paths{state.path() / StateDirectory::kClusterConfig};
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(node_directory.path(), ignored)) {
    const fs::path name = entry.path().filename();
    if (name.stem() != "journal" && name != NodeDirectory::kLock && name != kChecksumsFile)
      paths.insert(entry.path());
  }
  std::vector<FileChecksum> files;
  for (const fs::path& path : paths) {
    const std::string version = version_of(path);
    if (version.empty()) continue;
    if (const auto found = known.find(version); found != known.end()) {
      files.push_back({path, version, found->second});
      continue;
    }
    const std::string contents = contents_or_nothing(path);
    // A file that cannot be read, or that is being written, has no checksum.
    if (!contents.empty() && version == version_of(path))
      files.push_back({path, version, checksum_text(contents)});
  }
  return files;
}

/// A record that is itself damaged counts as empty.
KnownChecksums recorded_checksums(const NodeDirectory& node_directory) {
  const std::string text = contents_or_nothing(node_directory.path() / kChecksumsFile);
  const std::string lines = text.substr(0, text.size() - kChecksumDigits - 1);
  KnownChecksums checksums;
  if (text != lines + checksum_text(lines) + "\n") return checksums;
  std::istringstream stream(lines);
  for (std::string checksum, version; stream >> checksum && std::getline(stream.ignore(), version);)
    checksums[version] = checksum;
  return checksums;
}

}  // namespace

void verify_file_checksums(const StateDirectory& state, const NodeDirectory& node_directory) {
  const KnownChecksums recorded = recorded_checksums(node_directory);
  for (const FileChecksum& file : present_checksums(state, node_directory)) {
    const auto found = recorded.find(file.version);
    if (found == recorded.end() || found->second == file.checksum) continue;
    throw InputError({file.path},
                     "this file is damaged, because it has changed and its modification time has "
                     "not; put a good copy back, or run touch on it if it is right");
  }
}

void record_file_checksums(const StateDirectory& state, const NodeDirectory& node_directory) {
  std::string text;
  for (const FileChecksum& file :
       present_checksums(state, node_directory, recorded_checksums(node_directory)))
    text += file.checksum + " " + file.version + "\n";
  text += checksum_text(text) + "\n";
  if (text == contents_or_nothing(node_directory.path() / kChecksumsFile)) return;
  try {
    node_directory.write(kChecksumsFile, text);
  } catch (const std::system_error&) {
    // The old record stays. It does not apply to a file that has been edited since.
    return;
  }
}

void keep_file_checksums_recorded(EventLoop& loop, const NodeDirectory& node_directory) {
  loop.every(kChecksumInterval, [node_directory] {
    record_file_checksums(StateDirectory(node_directory.path().parent_path()), node_directory);
  });
}

}  // namespace takt
