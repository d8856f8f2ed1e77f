#pragma once

#include <cstdint>
#include <string_view>

// Repeatable random numbers.
namespace takt {

/// A stream of random numbers from SplitMix64 (Steele, Lea and Flood 2014). The standard library is
/// not used, because its distributions differ between vendors, and its good engines are too large
/// to seed one per order.
///
/// Each purpose takes its own stream, as in `Random(seed).of("failures").of(machine_name)`, so that
/// extra draws for one purpose do not change another. A copy repeats the same numbers. One thread
/// at a time may draw from a stream.
class Random {
 public:
  constexpr explicit Random(std::uint64_t seed) : state_(seed) {}

  /// Returns an independent stream for `key`. It does not advance this stream.
  constexpr Random of(std::uint64_t key) const { return Random(mix(mix(state_ + kStep) ^ key)); }
  constexpr Random of(std::string_view key) const {
    std::uint64_t hash = 0xCBF29CE484222325;  // FNV-1a
    for (const char c : key) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3;
    return of(hash);
  }

  constexpr std::uint64_t bits() { return mix(state_ += kStep); }

  /// Uniform in [0, 1).
  constexpr double fraction() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }
  constexpr double between(double low, double high) { return low + (high - low) * fraction(); }
  constexpr bool chance(double probability) { return fraction() < probability; }

  /// Uniform over the whole numbers from `low` to `high`, both included.
  constexpr int integer(int low, int high) {
    return low + static_cast<int>(fraction() * (high - low + 1));
  }

 private:
  static constexpr std::uint64_t kStep = 0x9E3779B97F4A7C15;

  static constexpr std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EB;
    return z ^ (z >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace takt
