#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "study/study.h"

// Runs a study, and records each finished run in a logbook, so that the study can be resumed or
// divided into shards.

namespace takt {

/// The version of the logbook that is read and written.
inline constexpr int kLogbookFormat = 1;

/// The figures of each run, by run number. A run that has not been made yet has no figures.
using Results = std::vector<Figures>;

/// One of `count` equal shares of a study's runs, numbered from 1.
struct Shard {
  std::size_t number = 1;
  std::size_t count = 1;

  /// Parses text such as "3/8". It throws `InputError` if the text is not a valid shard.
  static Shard parse(const std::string& text);
  bool has(std::size_t run) const { return run % count == number - 1; }
  /// The name of this shard's logbook.
  std::string file_name() const;
};

/// A file to which each finished run is appended, so that an interrupted study loses only the runs
/// in progress. The file is locked while this object exists. One thread at a time may use it.
class Logbook {
 public:
  /// Opens or creates the file, and copies into `results` the stored runs that have every figure
  /// that the study measures. `results` must have one entry per run. `version` is this program's
  /// version. It throws `InputError` if the file is damaged, is in use, or belongs to another
  /// study.
  Logbook(std::filesystem::path path, const Study& study, std::string version, Results& results);

  /// Appends a run. It throws `std::system_error` if the write fails. It throws `InputError` if
  /// another version of Takt wrote the file, and `repeats_stored_runs` was false.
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

/// Reads every run from the shards' logbooks in `directory`. It throws `InputError` unless all
/// shards are present and complete, belong to this study, and come from one version of Takt.
Results merge_shards(const Study& study, const std::filesystem::path& directory);

struct StudyOptions {
  std::string directory;  ///< Where the logbook is. If empty, none is kept.
  Shard shard;
  int threads = 0;      ///< 0 means one per core.
  std::string version;  ///< This program's version, for the logbook.
  /// Optional. It is called after each run, from any thread, one call at a time.
  std::function<void(std::size_t done, std::size_t all)> on_progress;
  /// If set, it makes each run in place of `simulate`. It is called from any thread, and may throw.
  std::function<RunResult(std::size_t run, const Scenario&)> simulate;
};

/// Makes the shard's runs that the logbook does not have yet, and returns them with the stored
/// ones. A cell with one outcome is run once, and its other runs are copies. The results do not
/// depend on the number of threads. It throws as `Logbook` and `simulate` do.
Results run_study(const Study& study, const StudyOptions& options);

}  // namespace takt
