#pragma once

#include <string>
#include <vector>

namespace takt {

/// The values of a measure, one per seed.
struct Sample {
  std::vector<double> values;
  /// Whether nothing random went into them. They are then copies of the only possible outcome.
  bool is_exact = false;
};

/// The mean of a sample, with its 95% confidence interval from Student's t distribution.
struct Estimate {
  double mean = 0;        ///< NaN if any value is NaN.
  double margin = 0;      ///< Half the interval's width. NaN for a single value, or if it is exact.
  bool is_exact = false;  ///< As in `Sample`.

  /// The sample must not be empty.
  static Estimate of(const Sample& sample);
  /// Estimates the paired differences `sample[i] - other[i]`. The two must have the same size.
  static Estimate of_difference(Sample sample, const Sample& other);

  double low() const { return mean - margin; }
  double high() const { return mean + margin; }
  /// Whether chance cannot explain that the mean is above `value`. A single random value never
  /// shows that.
  bool is_surely_above(double value) const { return (is_exact ? mean : low()) > value; }
  /// Returns text such as "41.7 ± 2.1", with only the useful decimals, or "-" if the mean is NaN.
  std::string text() const;
};

}  // namespace takt
