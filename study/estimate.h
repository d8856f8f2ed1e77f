#pragma once

#include <string>
#include <vector>

namespace takt {

/// The mean of a sample, with its 95% confidence interval from Student's t distribution.
struct Estimate {
  double mean = 0;    ///< NaN if any value is NaN.
  double margin = 0;  ///< Half the interval's width. NaN for a single value.

  /// The sample must not be empty.
  static Estimate of(const std::vector<double>& sample);
  /// Estimates the paired differences `sample[i] - other[i]`. The two must have the same size.
  static Estimate of_difference(std::vector<double> sample, const std::vector<double>& other);

  double low() const { return mean - margin; }
  double high() const { return mean + margin; }
  bool excludes_zero() const { return low() > 0 || high() < 0; }
  /// Returns text such as "41.7 ± 2.1", with only the useful decimals, or "-" if the mean is NaN.
  std::string text() const;
};

}  // namespace takt
