#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "shop/time.h"

namespace takt {

/// An amount of a product, such as 12 pieces or 283.6 kg. It counts whole millionths of a unit, so
/// sums are exact. Takt does not know the unit: it is the one for which a route gives its times.
class Quantity {
 public:
  static constexpr std::int64_t kMillionthsPerUnit = 1'000'000;

  constexpr Quantity() = default;
  /// A whole number is a quantity. This is a template so that no fraction is cut off unnoticed.
  template <std::signed_integral Integer>
  constexpr Quantity(Integer units) : millionths_(limited(units, kMaxUnits) * kMillionthsPerUnit) {}

  static constexpr Quantity of_millionths(std::int64_t millionths) {
    Quantity quantity;
    quantity.millionths_ = limited(millionths, kMaxUnits * kMillionthsPerUnit);
    return quantity;
  }
  /// Rounds to the nearest millionth. `units` must be finite.
  static Quantity nearest(double units);

  constexpr std::int64_t millionths() const { return millionths_; }
  constexpr double real() const { return static_cast<double>(millionths_) / kMillionthsPerUnit; }
  constexpr bool is_whole() const { return millionths_ % kMillionthsPerUnit == 0; }
  /// For what can count only whole units.
  constexpr std::int64_t rounded_up() const {
    return millionths_ / kMillionthsPerUnit + (millionths_ % kMillionthsPerUnit > 0 ? 1 : 0);
  }
  /// The shortest plain decimal, such as "12" or "283.6".
  std::string text() const;

  /// The time for this quantity, to the nearest microsecond. The caller sees to it that it fits.
  Duration time_at(Duration per_unit) const;
  /// The time for this quantity, if `other` takes `time`. `other` must be above 0. It first finds
  /// the time per unit, so that repeated changes do not add up their rounding errors.
  Duration time_if(Quantity other, Duration time) const;

  constexpr Quantity operator+(Quantity other) const {
    return of_millionths(millionths_ + other.millionths_);
  }
  constexpr Quantity operator-(Quantity other) const {
    return of_millionths(millionths_ - other.millionths_);
  }
  constexpr auto operator<=>(const Quantity&) const = default;

 private:
  /// Larger amounts become this one and do not overflow. It is far above what any reader accepts.
  static constexpr std::int64_t kMaxUnits = 1'000'000'000'000;

  static constexpr std::int64_t limited(std::int64_t value, std::int64_t limit) {
    if (value > limit) return limit;
    return value < -limit ? -limit : value;
  }

  std::int64_t millionths_ = 0;
};

inline constexpr Quantity kLeastQuantity = Quantity::of_millionths(1);

/// Parses a decimal number, and rounds it to six decimals. It returns nothing for other text.
std::optional<Quantity> parse_quantity(std::string_view text);

}  // namespace takt
