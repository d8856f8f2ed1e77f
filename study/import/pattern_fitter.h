#pragma once

#include <vector>

#include "study/import/week_profile.h"

// Fits a weekly pattern to evidence of work. The model is a Poisson process with one rate on shift,
// and almost none off shift. Scores are log-likelihoods, so only their differences have a meaning.
namespace takt {

struct FittedPattern {
  WeekPattern pattern = ~WeekPattern();
  /// The score that the pattern must gain to be worth its starts and ends.
  double complexity = 0;
  /// How many of its slots the log covers.
  double exposure = 0;
};

class PatternFitter {
 public:
  explicit PatternFitter(Interval observed) : exposure_(slot_exposure(observed)) {}

  FittedPattern fit(const WeekProfile& profile) const;
  /// How well `fitted` explains `profile`, without regard to its complexity.
  static double score(const WeekProfile& profile, const FittedPattern& fitted);

 private:
  std::vector<double> exposure_;
};

}  // namespace takt
