#include "node/backup/backup.h"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <pwd.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <set>

#include "node/backup/journal_snapshots.h"
#include "node/backup/staging_directory.h"
#include "node/storage/database_settings.h"
#include "node/storage/file_checksums.h"
#include "node/storage/journal_check.h"
#include "shop/input_error.h"
#include "shop/text.h"

namespace takt {
namespace {

namespace fs = std::filesystem;

/// What there is to copy in a state directory.
class StateListing {
 public:
  StateListing(const StateDirectory& state, const ClusterConfig& cluster) : root_(state.path()) {
    for (const auto& [name, peer] : cluster.peers) add_process(state, name);
    add_process(state, "floor");
    add_folder({});
  }

  /// All but the journals, relative to the state directory.
  std::vector<fs::path> files;
  // These two have the addresses of processes.
  std::vector<std::string> journals;
  std::vector<std::string> in_postgresql;
  std::vector<std::string> notes;

 private:
  void add_process(const StateDirectory& state, const std::string& name) {
    const NodeDirectory directory = state.node_directory(name);
    if (!fs::exists(directory.path())) return;
    folders_.insert(directory.path().filename());
    verify_file_checksums(state, directory);
    if (fs::exists(directory.journal())) {
      journals.push_back(name);
    } else if (stored_database_settings(directory)) {
      in_postgresql.push_back(name);
    } else if (fs::exists(directory.path() / NodeDirectory::kLock)) {
      throw std::runtime_error(
          fmt::format("the journal '{}' is missing", directory.journal().string()));
    }
  }

  void add_folder(const fs::path& folder) {
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(root_ / folder, error)) {
      if (!is_left_out(entry.path())) add_entry(folder / entry.path().filename(), entry);
    }
    if (error) throw std::system_error(error, "cannot read '" + (root_ / folder).string() + "'");
    if (!folders_.contains(folder) && fs::exists(NodeDirectory(root_ / folder).journal())) {
      notes.push_back(fmt::format("the journal in {} is not in the backup, as no agent uses it",
                                  quote(folder.string())));
    }
  }

  /// A link is followed only to a process's folder, which may be on a disk of its own. Any other
  /// link could make root copy a file that the shop's user may not read.
  void add_entry(const fs::path& path, const fs::directory_entry& entry) {
    const bool is_usable =
        is_printable(path.string()) && (!entry.is_symlink() || folders_.contains(path));
    if (is_usable && entry.is_directory()) {
      add_folder(path);
    } else if (is_usable && entry.is_regular_file()) {
      files.push_back(path);
    } else {
      notes.push_back(
          fmt::format("{} is no ordinary file with a plain name, so it is not in the backup",
                      quote(path.string())));
    }
  }

  /// What describes the very files of this directory would not be true of their copies.
  static bool is_left_out(const fs::path& path) {
    const std::string name = path.filename();
    return name == NodeDirectory::kLock || name == "checksums" || name == "lost+found" ||
           name.ends_with(".partial") || name.ends_with(".new") ||
           name.starts_with(kReplacedPrefix) || StagingDirectory::is_one(path) ||
           (name.starts_with("journal.") && !name.ends_with(".json"));
  }

  fs::path root_;
  std::set<fs::path> folders_;  ///< Those of the processes.
};

void check_backup_target(const StateDirectory& state, const fs::path& file) {
  const SourceLocation option{"--out"};
  if (!file.has_filename() || (fs::exists(file) && !fs::is_regular_file(file)))
    throw InputError(option, quote(file.string()) + " is not a file; give a name such as takt.zip");
  if (!fs::is_directory(file.parent_path()))
    throw InputError(option, fmt::format("there is no folder '{}'", file.parent_path().string()));
  if (*file.lexically_relative(fs::canonical(state.path())).begin() != "..")
    throw InputError(option, "a backup cannot be inside the state directory; choose another disk");
}

std::string host_name() {
  std::array<char, HOST_NAME_MAX + 1> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

std::string owner_name(const fs::path& path) {
  struct stat status{};
  // NOLINTNEXTLINE(concurrency-mt-unsafe): the command has one thread
  const passwd* user = stat(path.c_str(), &status) == 0 ? getpwuid(status.st_uid) : nullptr;
  return user == nullptr ? "" : user->pw_name;
}

/// Each journal takes five descriptors, and a file size limit must act like a full disk.
void prepare_limits() {
  if (rlimit files{}; getrlimit(RLIMIT_NOFILE, &files) == 0) {
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
  }
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
}

void check_copy(const fs::path& copy, const fs::path& original, const std::string& owner,
                std::optional<CommitMark> mark) {
  try {
    check_journal(copy, owner, mark);
  } catch (const JournalDamage& damage) {
    throw std::runtime_error(
        fmt::format("the journal '{}' is damaged: {}", original.string(), damage.detail()));
  }
  // The check has changed nothing, so what it leaves beside the copy is empty.
  for (const char* suffix : {"-wal", "-shm"}) fs::remove(copy.string() + suffix);
}

/// Returns the instant of the copies.
std::time_t copy_journals(const StateDirectory& from, const std::vector<std::string>& names,
                          const StateDirectory& to) {
  std::vector<fs::path> journals;
  std::vector<std::optional<CommitMark>> marks;
  for (const std::string& name : names) {
    journals.push_back(from.node_directory(name).journal());
    marks.push_back(read_commit_mark(journals.back()));
  }
  JournalSnapshots snapshots(journals);
  const std::time_t instant = std::time(nullptr);
  for (std::size_t i = 0; i < names.size(); ++i) {
    fs::create_directories(to.node_directory(names[i]).path());
    snapshots.copy(i, to.node_directory(names[i]).journal());
  }
  for (std::size_t i = 0; i < names.size(); ++i)
    check_copy(to.node_directory(names[i]).journal(), journals[i], names[i], marks[i]);
  return instant;
}

BackupResult write_backup(const StateDirectory& state, const ClusterConfig& cluster,
                          const fs::path& file) {
  StateListing listing(state, cluster);
  const StagingDirectory staging(file.parent_path());
  const fs::path contents = staging.path() / "contents";
  const fs::path copy = contents / kBackupStateFolder;
  const fs::path packed = staging.path() / "backup.zip";

  const std::time_t instant = copy_journals(state, listing.journals, StateDirectory(copy));
  for (const fs::path& path : listing.files) {
    fs::create_directories((copy / path).parent_path());
    std::error_code error;
    fs::copy_file(state.path() / path, copy / path, error);
    if (error)
      throw std::system_error(error, "cannot copy '" + (state.path() / path).string() + "'");
  }
  const BackupManifest manifest{.shop = cluster.name,
                                .host = host_name(),
                                .created = fmt::format("{:%FT%TZ}", fmt::gmtime(instant)),
                                .owner = owner_name(state.path()),
                                .journals = listing.journals,
                                .journals_in_postgresql = listing.in_postgresql};
  pack_backup(contents, manifest, packed);
  fs::remove_all(contents);
  fs::permissions(packed, fs::perms::owner_read | fs::perms::owner_write);
  staging.sync();
  unpack_backup(packed, std::nullopt);
  fs::rename(packed, file);
  staging.sync();
  return {manifest, fs::file_size(file), std::move(listing.notes)};
}

}  // namespace

void check_state_is_readable(const StateDirectory& state) {
  if (access(state.path().c_str(), R_OK | X_OK) != 0 && errno == EACCES)
    throw InputError({state.path()}, "this user may not read it; run the command with sudo");
}

BackupResult make_backup(const StateDirectory& state, const fs::path& file) {
  check_state_is_readable(state);
  const ClusterConfig cluster = state.cluster();
  const fs::path target = fs::weakly_canonical(fs::absolute(file));
  check_backup_target(state, target);
  prepare_limits();
  try {
    return write_backup(state, cluster, target);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(
        fmt::format("no backup was written to '{}': {}", file.string(), error.what()));
  }
}

}  // namespace takt
