#include "shop/quantity.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "shop/text.h"

namespace takt {
namespace {

/// Holds the product of any time and any quantity.
__extension__ using WideMicros = __int128;

/// Halves are rounded away from zero.
WideMicros micros_for(Quantity quantity, WideMicros per_unit) {
  constexpr std::int64_t kHalf = Quantity::kMillionthsPerUnit / 2;
  const WideMicros product = per_unit * quantity.millionths();
  return (product + (product < 0 ? -kHalf : kHalf)) / Quantity::kMillionthsPerUnit;
}

}  // namespace

Quantity Quantity::nearest(double units) {
  constexpr auto kLimit = static_cast<double>(kMaxUnits);
  return of_millionths(std::llround(std::clamp(units, -kLimit, kLimit) * kMillionthsPerUnit));
}

std::string Quantity::text() const {
  if (is_whole()) return std::to_string(rounded_up());
  const std::int64_t size = std::abs(millionths_);
  std::string text = fmt::format("{}{}.{:06}", millionths_ < 0 ? "-" : "",
                                 size / kMillionthsPerUnit, size % kMillionthsPerUnit);
  text.erase(text.find_last_not_of('0') + 1);
  return text;
}

Duration Quantity::time_at(Duration per_unit) const {
  if (is_whole()) return per_unit * (millionths_ / kMillionthsPerUnit);
  return Duration(static_cast<std::int64_t>(micros_for(*this, per_unit.micros())));
}

Duration Quantity::time_if(Quantity other, Duration time) const {
  const WideMicros micros = time.micros();
  WideMicros per_unit = micros * kMillionthsPerUnit / other.millionths_;
  // `time` may have been rounded down.
  if (micros_for(other, per_unit) < micros && micros_for(other, per_unit + 1) == micros) ++per_unit;
  const Duration rest(static_cast<std::int64_t>(micros - micros_for(other, per_unit)));
  return Duration(static_cast<std::int64_t>(micros_for(*this, per_unit))) +
         rest.scaled(real() / other.real());
}

std::optional<Quantity> parse_quantity(std::string_view text) {
  // A double holds every number of millionths up to `kMaxNumber` units.
  const std::optional<double> number = parse_number(text);
  if (!number || trim(text).ends_with('%')) return std::nullopt;
  return Quantity::nearest(*number);
}

}  // namespace takt
