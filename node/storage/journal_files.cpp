#include "node/storage/journal_files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include "agents/host_services.h"
#include "node/storage/commit_mark.h"
#include "node/storage/file_owner.h"

namespace takt {
namespace {

namespace fs = std::filesystem;

/// The journal itself goes first. Without its log or its mark, it would pass for a whole one.
constexpr auto kJournalSuffixes = std::to_array({"", "-wal", "-shm", kCommitMarkSuffix});

/// Where a new journal waits once it is complete.
fs::path next_journal(const std::string& path) {
  return fs::path(path).replace_extension(".next");
}

auto on_disk(const std::string& path, const auto& action) {
  try {
    return action();
  } catch (const std::system_error& error) {
    throw DiskError(fmt::format("cannot write '{}': {}", path, error.code().message()));
  }
}

fs::path put_next_in_place(const std::string& path, const std::string& label) {
  fs::path folder = set_journal_aside(path, label);
  fs::rename(next_journal(path), path);
  sync_folder_of(path);
  return folder;
}

}  // namespace

void sync_folder_of(const fs::path& file) {
  const fs::path folder = fs::absolute(file).parent_path();
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  const int error = descriptor < 0 || fsync(descriptor) != 0 ? errno : 0;
  close(descriptor);
  if (error != 0) throw std::system_error(error, std::generic_category(), folder.string());
}

bool has_journal_files(const std::string& path) {
  return std::ranges::any_of(kJournalSuffixes, [&](const char* suffix) {
    std::error_code ignored;
    return fs::exists(path + suffix, ignored);
  });
}

void remove_journal_files(const std::string& path) {
  on_disk(path, [&] {
    for (const char* suffix : kJournalSuffixes) fs::remove(path + suffix);
  });
}

fs::path set_journal_aside(const std::string& path, const std::string& label) {
  if (!has_journal_files(path)) return {};
  return on_disk(path, [&] {
    fs::path folder = path;
    int number = 0;
    while (fs::exists(folder.replace_extension(fmt::format(".{}-{}", label, ++number)))) {
    }
    fs::create_directory(folder);
    give_to_directory_owner(folder);
    for (const char* suffix : kJournalSuffixes) {
      const fs::path file = path + suffix;
      if (!fs::exists(file)) continue;
      fs::rename(file, folder / file.filename());
      sync_folder_of(folder / file.filename());
      sync_folder_of(file);
    }
    return folder;
  });
}

fs::path replace_journal_files(const std::string& path, const std::string& label,
                               const std::function<void(const std::string&)>& write) {
  const std::string draft = fs::path(path).replace_extension(".new");
  remove_journal_files(draft);
  try {
    write(draft);
    if (fs::exists(draft + "-wal"))
      throw DiskError(fmt::format("cannot write '{}': its log cannot be moved into it", draft));
  } catch (...) {
    remove_journal_files(draft);
    throw;
  }
  return on_disk(path, [&] {
    give_to_directory_owner(draft);
    fs::rename(draft, next_journal(path));
    remove_journal_files(draft);
    sync_folder_of(path);
    return put_next_in_place(path, label);
  });
}

void finish_replacing_journal(const std::string& path) {
  std::error_code ignored;
  if (!fs::exists(next_journal(path), ignored)) return;
  on_disk(path, [&] {
    if (fs::exists(path)) {
      fs::remove(next_journal(path));
    } else {
      put_next_in_place(path, "replaced");
    }
  });
}

}  // namespace takt
