#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "shop/input_error.h"
#include "shop/random.h"
#include "shop/time.h"

// Probability distributions, and their text form in a scenario. The readers throw `InputError` at
// `location` if the text is invalid.
namespace takt {

/// A value that may be random and is never negative: a time in microseconds, or a factor.
struct Distribution {
  /// Each comment lists the `parameters` of that shape.
  enum class Shape : std::uint8_t {
    fixed,        ///< value
    uniform,      ///< low, high
    exponential,  ///< mean
    normal,       ///< mean, standard deviation; a negative draw is drawn again
    lognormal,    ///< mean, standard deviation, both of the value itself
    triangular,   ///< low, mode, high
  };

  Shape shape = Shape::fixed;
  std::array<double, 3> parameters{};

  static Distribution fixed(double value) { return {Shape::fixed, {value}}; }
  static Distribution fixed(Duration time) { return fixed(time.real()); }
  static Distribution uniform(double low, double high) { return {Shape::uniform, {low, high}}; }
  static Distribution exponential(double mean) { return {Shape::exponential, {mean}}; }

  bool is_fixed() const { return shape == Shape::fixed; }
  /// For `normal`, this is the first parameter. It ignores that negative draws are repeated.
  double mean() const;
  double draw(Random& random) const;

  Duration mean_time() const { return Duration::nearest(mean()); }
  /// Draws a time, which is limited to `kLongestTime`.
  Duration draw_time(Random& random) const;

  bool operator==(const Distribution&) const = default;
};

/// Reads "12", "90s", "uniform(25, 35)", "exp(2h)", "normal(10, 2)", "lognormal(10, 2)" or
/// "triangular(5, 8, 15)". A number with no suffix is in `unit`.
Distribution read_time_distribution(std::string_view text, TimeUnit unit,
                                    const SourceLocation& location);
/// Reads the same forms, with plain numbers from 0 to a million.
Distribution read_factor_distribution(std::string_view text, const SourceLocation& location);

/// Reads one time, which must not be negative.
Duration read_duration(std::string_view text, TimeUnit unit, const SourceLocation& location);

/// Returns text that reads back as the same distribution, with times rounded to the microsecond.
std::string format_time_distribution(const Distribution& distribution, TimeUnit unit);
std::string format_factor_distribution(const Distribution& distribution);

}  // namespace takt
