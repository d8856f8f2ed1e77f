#pragma once

#include <string>
#include <vector>

namespace takt {

/// A mean, with its 95% interval by Student's t.
struct Estimate {
  double mean = 0;    ///< NaN if any value is
  double margin = 0;  ///< half the interval; NaN with one value

  static Estimate of(const std::vector<double>& sample);
  /// Of each of `sample` less its partner in `other`.
  static Estimate of_difference(std::vector<double> sample, const std::vector<double>& other);

  double low() const { return mean - margin; }
  double high() const { return mean + margin; }
  bool excludes_zero() const { return low() > 0 || high() < 0; }
  /// As "41.7 ± 2.1", with no more decimals than mean anything; or "-".
  std::string text() const;
};

}  // namespace takt
