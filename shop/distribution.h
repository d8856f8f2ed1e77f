#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "shop/input_error.h"
#include "shop/random.h"
#include "shop/time.h"

namespace takt {

/// A quantity that may be random and is never negative: a time, in microseconds, or a plain factor.
struct Distribution {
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
  double mean() const;
  double draw(Random& random) const;

  Duration mean_time() const { return Duration::nearest(mean()); }
  /// At most `kLongestTime`.
  Duration draw_time(Random& random) const;

  bool operator==(const Distribution&) const = default;
};

/// Read "12", "90s", "uniform(25, 35)", "exp(2h)", "normal(10, 2)", "lognormal(10, 2)" or
/// "triangular(5, 8, 15)". They throw `InputError`.
Distribution read_time_distribution(std::string_view text, TimeUnit unit,
                                    const SourceLocation& location);
Distribution read_factor_distribution(std::string_view text, const SourceLocation& location);

/// One time, not negative. It throws `InputError`.
Duration read_duration(std::string_view text, TimeUnit unit, const SourceLocation& location);

/// The text that reads back as the same distribution, times being rounded to the microsecond.
std::string format_time_distribution(const Distribution& distribution, TimeUnit unit);
std::string format_factor_distribution(const Distribution& distribution);

}  // namespace takt
