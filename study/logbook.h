#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "study/study.h"

namespace takt {

/// The version of the logbook that is read and written.
inline constexpr int kLogbookFormat = 1;

/// By run. One that is still to be made is empty.
using Results = std::vector<Figures>;

/// One of `count` equal shares of a study's runs, numbered from 1.
struct Shard {
  std::size_t number = 1;
  std::size_t count = 1;

  /// Reads "3/8". It throws `InputError`.
  static Shard parse(const std::string& text);
  bool has(std::size_t run) const { return run % count == number - 1; }
  std::string file_name() const;
};

/// A file that gains a line as each run ends, so that an interrupted study loses only those under
/// way. It throws `InputError` if the file is damaged, in use, or of another study.
class Logbook {
 public:
  /// It adds to `results` those that the file has, with all that the study measures. `version` is
  /// this program's: runs of two versions are mixed only if `repeats_stored_runs`.
  Logbook(std::filesystem::path path, const Study& study, std::string version, Results& results);

  /// It throws `std::system_error`.
  void add(std::size_t run, const MeasuredRun& made);

 private:
  void append(const std::string& line);

  std::filesystem::path path_;
  std::string version_;
  std::string version_found_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

/// Whether a logbook in `directory` was begun with `Study::Defaults::before_goals`.
bool has_logbook_before_goals(const std::filesystem::path& directory);

/// Every run, from the shards' logbooks in `directory`. It throws `InputError` unless they are all
/// there, whole, and of this study.
Results merge_shards(const Study& study, const std::filesystem::path& directory);

struct StudyOptions {
  std::string directory;  ///< for the logbook; none if empty
  Shard shard;
  int threads = 0;
  std::string version;
  std::function<void(std::size_t done, std::size_t all)> on_progress;
};

/// Makes those of the shard's runs that the logbook lacks. The results do not depend on the
/// threads.
Results run_study(const Study& study, const StudyOptions& options);

}  // namespace takt
