#pragma once

#include <chrono>

#include "planning/methods.h"

// Chooses where a search starts, and divides its time among the solvers.

namespace takt {

/// A limit on wall time, which runs from its construction.
class TimeLimit {
 public:
  explicit TimeLimit(std::optional<double> seconds) : seconds_(seconds) {}

  double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }
  /// The share of the limit that has passed. It stays 0 if there is no limit.
  double share_used() const { return seconds_ ? elapsed() / *seconds_ : 0; }

 private:
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  std::optional<double> seconds_;
};

/// Runs the method until `params.time_used` reaches 1. The result of `tabu` or `anneal` is no worse
/// by `params.criteria` than any of `starts`. The other methods run as published, and ignore them.
planning::SolveResult search_plan(const planning::Method& method, const planning::Problem& problem,
                                  std::vector<planning::Solution> starts,
                                  planning::SolveParams params);

}  // namespace takt
