#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "formats/scenario/load.h"
#include "report/run_result.h"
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
  bool pooled = false;  ///< Whether the results are averaged over its levels.
};

using Simulator = std::function<RunResult(const Scenario&)>;

/// What a study keeps from one simulation.
struct MeasuredRun {
  Figures figures;
  /// False if its forecasts would have come from a projection that was skipped. Their figures are
  /// then NaN.
  bool has_forecasts = true;
};

/// The design of a study: a scenario under every combination of the factors' levels. Each
/// combination is a *cell*, and all cells run on the same seeds. Several threads may call the const
/// functions at once.
struct Study {
  static constexpr std::size_t kMaxRuns = 10'000'000;

  /// What a study assumes where its files say nothing. A logbook that was begun before policies had
  /// goals is continued with the defaults of that time: `priced` routing, and equal costs for
  /// earliness and tardiness.
  enum class Defaults : std::uint8_t { by_goal, before_goals };

  std::string name;
  std::string scenario_path;
  std::string scenario_bytes;
  /// These apply to every cell, before the settings of its levels.
  std::vector<Override> settings;
  /// The levels of the first factor are compared, and its first level is the baseline.
  std::vector<Factor> factors;
  /// Every measure that the study reports, including those of the ranking.
  std::vector<Measure> measures;
  std::size_t shown = 0;  ///< The tables show this many measures, from the first.
  Ranking ranking;
  std::size_t replications = 20;
  std::uint64_t first_seed = 1;
  TimeUnit unit = TimeUnit::minute;
  std::vector<std::string> notes;  ///< What was assumed in reading the scenario.
  bool recommends = false;         ///< Whether it was made from a plain scenario.
  Defaults defaults = Defaults::by_goal;
  /// Whether each seed draws its own sample of the listed orders. See `resample_orders`.
  bool resamples = false;

  // `check_cells` sets these two.
  /// For each cell, whether nothing in it is random.
  std::vector<bool> one_outcome_cells;
  /// Whether a cell has a written order list, which resampling would vary.
  bool could_resample = false;

  /// Reads a study file. Given a plain scenario, it makes a study that compares a standard set of
  /// policies. `replications` and `objective` override the file unless they are empty, and
  /// `resample` if it is true. It validates the settings of every cell, and throws `InputError` for
  /// any mistake.
  static Study read(const std::string& path, const std::vector<Override>& overrides,
                    std::optional<std::size_t> replications, const std::string& objective,
                    Defaults defaults = Defaults::by_goal, bool resample = false);
  /// Validates every cell, and finds those that have one outcome. Call it again after changing the
  /// settings or the factors. It throws `InputError`.
  void check_cells();

  std::size_t cells() const;
  /// Run number `r` is cell `r % cells()` in replication `r / cells()`.
  std::size_t runs() const { return cells() * replications; }
  bool has_one_outcome(std::size_t cell) const { return one_outcome_cells.at(cell); }
  /// Whether every cell has one outcome.
  bool has_one_outcome() const;
  /// The run whose figures this run has: itself, or the first run of a cell with one outcome.
  std::size_t source_of(std::size_t run) const {
    return has_one_outcome(run % cells()) ? run % cells() : run;
  }
  /// The number of runs that must be simulated, because they are their own source.
  std::size_t simulations() const;
  /// Returns the index of the cell's level in each factor. The last factor changes fastest.
  std::vector<std::size_t> levels_of(std::size_t cell) const;
  Scenario scenario_of(std::size_t run) const;
  /// Returns the goals of the first cell's scenario.
  ScenarioGoals goals() const;

  /// Ranks by `measure` alone, and shows it first.
  void rank_by(const Measure& measure);
  /// Adds a measure to those that it reports, unless it is among them.
  void report(const Measure& measure);

  /// Simulates the scenario. Projections are slow, so it skips them unless the scenario sets
  /// `projection`, a measure uses forecasts or promises, or the release rule needs them. If
  /// `simulator` is set, it makes the run in place of `simulate`.
  MeasuredRun measure(Scenario scenario, const Simulator& simulator = {}) const;

  /// A hash of the inputs that determine the runs' results. It does not cover the number of
  /// replications or the measures, so those can change when a study is resumed.
  std::string fingerprint() const;
};

}  // namespace takt
