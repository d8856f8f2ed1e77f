#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "shop/formats/load.h"
#include "sim/study/measure.h"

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

/// A scenario under every combination of its factors' levels, each a *cell*, on the same seeds.
struct Study {
  static constexpr std::size_t kMostRuns = 10'000'000;

  std::string name;
  std::string scenario_path;
  std::string scenario_bytes;
  std::vector<Override> settings;  ///< of every cell, before its own
  std::vector<Factor> factors;     ///< the first is compared, and its first level is the baseline
  std::vector<Measure> measures;   ///< the first ranks, lowest first
  std::size_t replications = 20;
  std::uint64_t first_seed = 1;
  TimeUnit unit = TimeUnit::minute;
  std::vector<std::string> notes;  ///< its scenario's
  bool recommends = false;         ///< it was made from a plain scenario

  /// Reads a study file; or, from a scenario, makes the comparison of the sensible policies. It
  /// tries every cell's settings, and throws `InputError`.
  static Study read(const std::string& path, const std::vector<Override>& overrides,
                    std::optional<std::size_t> replications, const std::string& objective);

  std::size_t cells() const;
  /// Runs count through the cells, and then the replications.
  std::size_t runs() const { return cells() * replications; }
  /// By factor. The last factor changes fastest.
  std::vector<std::size_t> levels_of(std::size_t cell) const;
  Scenario scenario_of(std::size_t run) const;

  /// It differs if any run's result might, but not with the replications or the measures.
  std::string fingerprint() const;
};

}  // namespace takt
