#include "study/estimate.h"

#include <fmt/core.h>

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "shop/check.h"

namespace takt {

Estimate Estimate::of(const std::vector<double>& sample) {
  TAKT_CHECK(!sample.empty(), "a sample has at least one value");
  const auto count = static_cast<double>(sample.size());
  if (sample.size() == 1) return {sample.front(), NAN};
  // Summing the differences from the first value gives equal values a spread of exactly zero.
  double mean = 0;
  for (const double value : sample) mean += (value - sample.front()) / count;
  mean += sample.front();
  double squares = 0;
  for (const double value : sample) squares += (value - mean) * (value - mean);
  return {mean, quantile(boost::math::students_t(count - 1), 0.975) *
                    std::sqrt(squares / (count - 1) / count)};
}

Estimate Estimate::of_difference(std::vector<double> sample, const std::vector<double>& other) {
  TAKT_CHECK(sample.size() == other.size(), "paired samples have the same size");
  std::ranges::transform(sample, other, sample.begin(), std::minus());
  return of(sample);
}

std::string Estimate::text() const {
  if (std::isnan(mean)) return "-";
  const double size = std::max(std::abs(mean), std::isnan(margin) ? 0 : margin);
  const int decimals = size >= 1000 ? 0 : size >= 10 || size == 0 ? 1 : size >= 0.1 ? 2 : 3;
  return fmt::format("{:.{}f}", mean, decimals) +
         (std::isnan(margin) ? "" : fmt::format(" ± {:.{}f}", margin, decimals));
}

}  // namespace takt
