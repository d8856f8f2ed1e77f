#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "formats/scenario/load.h"
#include "study/scenario_goals.h"

namespace takt {

/// The version of the study file that is read.
inline constexpr int kStudyFormat = 1;

/// One thing that a study varies.
struct Factor {
  struct Level {
    std::string label;
    std::vector<Override> settings;
  };

  std::string name;
  std::vector<Level> levels;
  bool pooled = false;  ///< results are averaged over it
};

struct MeasuredRun {
  Figures figures;
  /// False if its forecasts would have come from a projection that was skipped. Their figures are
  /// then NaN.
  bool has_forecasts = true;
};

/// A scenario under every combination of its factors' levels, each a *cell*, on the same seeds.
struct Study {
  static constexpr std::size_t kMaxRuns = 10'000'000;

  /// What a study assumes where its files say nothing. A logbook that was begun before policies had
  /// goals is carried on as it was begun, with `priced` as the routing and early charged like late.
  enum class Defaults : std::uint8_t { by_goal, before_goals };

  std::string name;
  std::string scenario_path;
  std::string scenario_bytes;
  std::vector<Override> settings;  ///< of every cell, before its own
  std::vector<Factor> factors;     ///< the first is compared, and its first level is the baseline
  std::vector<Measure> measures;   ///< all that it reports; they include the ranking's
  std::size_t shown = 0;           ///< how many of them, from the first, its tables show
  Ranking ranking;
  std::size_t replications = 20;
  std::uint64_t first_seed = 1;
  TimeUnit unit = TimeUnit::minute;
  std::vector<std::string> notes;  ///< its scenario's
  bool recommends = false;         ///< it was made from a plain scenario
  Defaults defaults = Defaults::by_goal;

  /// Reads a study file; or, from a scenario, makes the comparison of the sensible policies. It
  /// tries every cell's settings, and throws `InputError`.
  static Study read(const std::string& path, const std::vector<Override>& overrides,
                    std::optional<std::size_t> replications, const std::string& objective,
                    Defaults defaults = Defaults::by_goal);

  std::size_t cells() const;
  /// Runs count through the cells, and then the replications.
  std::size_t runs() const { return cells() * replications; }
  /// By factor. The last factor changes fastest.
  std::vector<std::size_t> levels_of(std::size_t cell) const;
  Scenario scenario_of(std::size_t run) const;
  /// Those of its first cell.
  ScenarioGoals goals() const;

  /// Ranks by `measure` alone, and shows it first.
  void rank_by(const Measure& measure);
  /// Adds a measure to those that it reports, unless it is among them.
  void report(const Measure& measure);

  /// Simulates the scenario. It makes no projection, which is slow, unless the scenario sets
  /// `projection` or a measure judges forecasts or promises.
  MeasuredRun measure(Scenario scenario) const;

  /// It differs if any run's result might, but not with the replications or the measures.
  std::string fingerprint() const;
};

}  // namespace takt
