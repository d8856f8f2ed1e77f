#include "study/logbook.h"

#include <fmt/core.h>
#include <sys/file.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>
#include <set>
#include <system_error>

#include "formats/text_file.h"
#include "shop/text.h"
#include "study/parallel.h"
#include "study/repeat_check.h"

// A logbook has one JSON object per line: a heading, and then each run's number and named figures.

namespace takt {
namespace {

namespace fs = std::filesystem;
constexpr std::string_view kShardPrefix = "logbook-";

/// A run that lacks a figure that the study now measures is skipped, so that it is made again.
void read_run(const nlohmann::json& line, const Study& study, Results& results) {
  const auto run = line.at("run").get<std::size_t>();
  // The study may now have fewer replications than when this run was made.
  if (run >= results.size()) return;
  Figures figures;
  for (const std::string& name : figure_names()) {
    const auto value = line.find(name);
    const auto needs_it = [&](const Measure& measure) { return measure.uses(figures.size()); };
    if (value == line.end() && std::ranges::any_of(study.measures, needs_it)) return;
    figures.push_back(value == line.end() || value->is_null() ? NAN : value->get<double>());
  }
  results[run] = std::move(figures);
}

bool is_logbook(const fs::path& path) {
  return path.filename().string().starts_with(kShardPrefix) && path.extension() == ".jsonl";
}

/// Reads the complete lines. Returns the version of Takt that wrote them, or "" if there are none.
std::string read_logbook(std::string_view text, const fs::path& path, const Study& study,
                         const std::string& fingerprint, Results& results) {
  std::string version;
  SourceLocation location{path, 1};
  try {
    for (std::size_t end = text.find('\n'); end != std::string_view::npos;
         end = text.find('\n'), ++location.line) {
      const nlohmann::json line = nlohmann::json::parse(text.substr(0, end));
      text.remove_prefix(end + 1);
      if (location.line > 1) {
        read_run(line, study, results);
        continue;
      }
      if (line.at("format") != kLogbookFormat)
        throw InputError(location, "this logbook needs a newer Takt");
      if (line.value("resampled", false) != study.resamples) {
        throw InputError(
            location,
            fmt::format(
                "this logbook's runs were made {} resampling; use another --out, or {} --resample",
                study.resamples ? "without" : "with", study.resamples ? "leave out" : "add"));
      }
      if (line.at("study") != fingerprint) {
        throw InputError(
            location,
            "this logbook belongs to another study, or the study has changed; use another "
            "--out, or remove it");
      }
      version = line.at("takt");
    }
  } catch (const nlohmann::json::exception&) {
    throw InputError(location, "this line is damaged; remove it, and its run is made again");
  }
  return version;
}

/// Gives each run that was left out, in a cell with one outcome, the figures of its source.
void copy_single_outcomes(const Study& study, Results& results) {
  for (std::size_t run = 0; run < results.size(); ++run) {
    if (results[run].empty()) results[run] = results[study.source_of(run)];
  }
}

}  // namespace

Shard Shard::parse(const std::string& text) {
  const std::vector<std::string_view> pieces = split(text, '/');
  const std::int64_t number = parse_integer(pieces.front()).value_or(0);
  const std::int64_t count = parse_integer(pieces.back()).value_or(0);
  if (pieces.size() != 2 || number < 1 || number > count)
    throw InputError({"--shard"}, quote(text) + " is not I/N, with I from 1 to N");
  return {static_cast<std::size_t>(number), static_cast<std::size_t>(count)};
}

std::string Shard::file_name() const {
  return fmt::format("{}{}-of-{}.jsonl", kShardPrefix, number, count);
}

Logbook::Logbook(fs::path path, const Study& study, std::string version, Results& results)
    : path_(std::move(path)),
      version_(std::move(version)),
      file_(std::fopen(path_.c_str(), "ae"), std::fclose) {
  if (!file_)
    throw InputError({path_}, "cannot be written: " + std::generic_category().message(errno));
  // A cluster's file system may have no locks at all.
  if (flock(fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw InputError({path_}, "another takt study is writing this");
  }
  const std::string text = read_file(path_);
  const std::string fingerprint = study.fingerprint();
  version_found_ = read_logbook(text, path_, study, fingerprint, results);
  // An interrupted write may have left an incomplete last line.
  fs::resize_file(path_, text.rfind('\n') + 1);
  if (!version_found_.empty()) {
    if (version_found_ != version_ && std::ranges::any_of(results, &Figures::empty) &&
        repeats_stored_runs(study, results))
      version_found_ = version_;
    return;
  }
  version_found_ = version_;
  nlohmann::json heading{{"format", kLogbookFormat}, {"study", fingerprint}, {"takt", version_}};
  if (study.defaults == Study::Defaults::by_goal) heading["defaults"] = "by goal";
  if (study.resamples) heading["resampled"] = true;
  append(heading.dump());
}

void Logbook::add(std::size_t run, const MeasuredRun& made) {
  if (version_found_ != version_) {
    throw InputError({path_},
                     fmt::format("Takt {} made these runs, and Takt {} gives other results for "
                                 "them, so it adds none; use another --out",
                                 version_found_, version_));
  }
  nlohmann::json line{{"run", run}};
  for (std::size_t i = 0; i < made.figures.size(); ++i) {
    if (made.has_forecasts || !is_forecast_figure(i)) line[figure_names()[i]] = made.figures[i];
  }
  append(line.dump());
}

void Logbook::append(const std::string& line) {
  if (std::fputs((line + "\n").c_str(), file_.get()) >= 0 && std::fflush(file_.get()) == 0) return;
  throw std::system_error(errno, std::generic_category(), "cannot write " + path_.string());
}

bool has_logbook_before_goals(const fs::path& directory) {
  std::error_code absent;
  for (const fs::directory_entry& file : fs::directory_iterator(directory, absent)) {
    std::string line;
    if (!is_logbook(file.path()) || !std::getline(std::ifstream(file.path()), line)) continue;
    const auto heading = nlohmann::json::parse(line, nullptr, false);
    if (heading.is_object() && !heading.contains("defaults")) return true;
  }
  return false;
}

Results merge_shards(const Study& study, const fs::path& directory) {
  std::set<std::size_t> counts;
  std::error_code absent;
  for (const fs::directory_entry& file : fs::directory_iterator(directory, absent)) {
    const std::string name = file.path().stem();
    const auto count = parse_integer(name.substr(name.rfind('-') + 1));
    if (is_logbook(file.path()) && count > 0) counts.insert(*count);
  }
  if (counts.size() != 1) {
    throw InputError({directory},
                     counts.empty()
                         ? "there is no shard's logbook here"
                         : "these logbooks are of different numbers of shards; keep one set");
  }
  Results results(study.runs());
  const std::string fingerprint = study.fingerprint();
  std::set<std::string> versions;
  for (Shard shard{1, *counts.begin()}; shard.number <= shard.count; ++shard.number) {
    const fs::path path = directory / shard.file_name();
    if (fs::exists(path))
      versions.insert(read_logbook(read_file(path), path, study, fingerprint, results));
    for (std::size_t run = shard.number - 1; run < results.size(); run += shard.count) {
      if (study.source_of(run) == run && results[run].empty())
        throw InputError({path},
                         fmt::format("this shard is missing or unfinished; run --shard {}/{}",
                                     shard.number, shard.count));
    }
  }
  if (versions.size() > 1)
    throw InputError({directory},
                     "different versions of Takt made these shards; make them with one");
  copy_single_outcomes(study, results);
  return results;
}

Results run_study(const Study& study, const StudyOptions& options) {
  Results results(study.runs());
  std::optional<Logbook> logbook;
  if (!options.directory.empty()) {
    fs::create_directories(options.directory);
    logbook.emplace(fs::path(options.directory) / options.shard.file_name(), study, options.version,
                    results);
  }
  std::vector<std::size_t> wanted;
  std::size_t all = 0;
  for (std::size_t run = 0; run < results.size(); ++run) {
    if (!options.shard.has(run) || study.source_of(run) != run) continue;
    ++all;
    if (results[run].empty()) wanted.push_back(run);
  }
  std::size_t done = all - wanted.size();
  std::vector<MeasuredRun> made(wanted.size());
  in_parallel(
      wanted.size(), options.threads,
      [&](std::size_t i) {
        Simulator simulator;
        if (options.simulate) simulator = std::bind_front(options.simulate, wanted[i]);
        made[i] = study.measure(study.scenario_of(wanted[i]), simulator);
      },
      [&](std::size_t i) {
        if (logbook) logbook->add(wanted[i], made[i]);
        results[wanted[i]] = std::move(made[i].figures);
        if (options.on_progress) options.on_progress(++done, all);
      });
  copy_single_outcomes(study, results);
  return results;
}

}  // namespace takt
