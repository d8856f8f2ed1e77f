#include "study/estimate.h"

#include <fmt/core.h>

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "shop/check.h"

namespace takt {

Estimate Estimate::of(const Sample& sample) {
  const std::vector<double>& values = sample.values;
  TAKT_CHECK(!values.empty(), "a sample has at least one value");
  const auto count = static_cast<double>(values.size());
  if (values.size() == 1 || sample.is_exact) return {values.front(), NAN, sample.is_exact};
  // Summing the differences from the first value gives equal values a spread of exactly zero.
  double mean = 0;
  for (const double value : values) mean += (value - values.front()) / count;
  mean += values.front();
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return {mean, quantile(boost::math::students_t(count - 1), 0.975) *
                    std::sqrt(squares / (count - 1) / count)};
}

Estimate Estimate::of_difference(Sample sample, const Sample& other) {
  TAKT_CHECK(sample.values.size() == other.values.size(), "paired samples have the same size");
  std::ranges::transform(sample.values, other.values, sample.values.begin(), std::minus());
  sample.is_exact = sample.is_exact && other.is_exact;
  return of(sample);
}

std::string Estimate::text() const {
  constexpr double kLeastShownMargin = 1e-6;
  if (std::isnan(mean)) return "-";
  const double size = std::max(std::abs(mean), std::isnan(margin) ? 0 : margin);
  int decimals = size >= 1000 ? 0 : size >= 10 || size == 0 ? 1 : size >= 0.1 ? 2 : 3;
  // An interval that has a width must not be rounded to none.
  while (margin > kLeastShownMargin && margin * std::pow(10, decimals) <= 0.5) ++decimals;
  return fmt::format("{:.{}f}", mean, decimals) +
         (std::isnan(margin) ? "" : fmt::format(" ± {:.{}f}", margin, decimals));
}

}  // namespace takt
