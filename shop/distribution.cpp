#include "shop/distribution.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "shop/text.h"

namespace takt {
namespace {

using Shape = Distribution::Shape;

struct ShapeEntry {
  Shape shape;
  std::string_view name;
  std::size_t count;
  std::string_view parameters;
};

constexpr auto kShapes = std::to_array<ShapeEntry>({
    {Shape::uniform, "uniform", 2, "low, high"},
    {Shape::exponential, "exp", 1, "mean"},
    {Shape::normal, "normal", 2, "mean, deviation"},
    {Shape::lognormal, "lognormal", 2, "mean, deviation"},
    {Shape::triangular, "triangular", 3, "low, mode, high"},
});

/// The Box-Muller transform.
double standard_normal(Random& random) {
  const double radius = std::sqrt(-2 * std::log(1 - random.fraction()));
  return radius * std::cos(2 * std::numbers::pi * random.fraction());
}

const ShapeEntry& shape_named(std::string_view name, const SourceLocation& location) {
  std::vector<std::string> known;
  for (const ShapeEntry& entry : kShapes) {
    if (entry.name == name) return entry;
    known.emplace_back(entry.name);
  }
  throw InputError(location,
                   fmt::format("unknown distribution {}; {}", quote(name), suggest(name, known)));
}

Distribution read_distribution(std::string_view text, const SourceLocation& location,
                               const std::function<double(std::string_view)>& read_value) {
  text = trim(text);
  const std::size_t open = text.find('(');
  if (open == std::string_view::npos) return Distribution::fixed(read_value(text));
  if (!text.ends_with(')')) {
    throw InputError(location, fmt::format("{} has no closing bracket; inside {{ }} or [ ], put a "
                                           "distribution in quotes, as \"uniform(25, 35)\"",
                                           quote(text)));
  }
  const ShapeEntry& entry = shape_named(trim(text.substr(0, open)), location);
  const auto values = split(text.substr(open + 1, text.size() - open - 2), ',');
  Distribution distribution{entry.shape};
  bool valid = values.size() == entry.count;
  for (std::size_t i = 0; valid && i < entry.count; ++i) {
    distribution.parameters.at(i) = read_value(values[i]);
    const bool ascends = entry.shape == Shape::uniform || entry.shape == Shape::triangular;
    valid =
        !ascends || i == 0 || distribution.parameters.at(i - 1) <= distribution.parameters.at(i);
  }
  if (!valid) {
    throw InputError(location, fmt::format("{} is not a distribution; write {}({})", quote(text),
                                           entry.name, entry.parameters));
  }
  return distribution;
}

std::string format_distribution(const Distribution& distribution,
                                const std::function<std::string(double)>& format_value) {
  std::string values = format_value(distribution.parameters[0]);
  for (const ShapeEntry& entry : kShapes) {
    if (entry.shape != distribution.shape) continue;
    for (std::size_t i = 1; i < entry.count; ++i) {
      values += ", " + format_value(distribution.parameters.at(i));
    }
    return fmt::format("{}({})", entry.name, values);
  }
  return values;
}

}  // namespace

double Distribution::mean() const {
  const auto [a, b, c] = parameters;
  if (shape == Shape::uniform) return (a + b) / 2;
  if (shape == Shape::triangular) return (a + b + c) / 3;
  return a;
}

double Distribution::draw(Random& random) const {
  const auto [a, b, c] = parameters;
  switch (shape) {
    case Shape::fixed:
      break;
    case Shape::uniform:
      return random.between(a, b);
    case Shape::exponential:
      return -a * std::log(1 - random.fraction());
    case Shape::normal:
      while (true) {
        const double value = a + b * standard_normal(random);
        if (value >= 0) return value;
      }
    case Shape::lognormal: {
      if (a == 0) break;
      const double variance = std::log(1 + (b / a) * (b / a));
      return a * std::exp(std::sqrt(variance) * standard_normal(random) - variance / 2);
    }
    case Shape::triangular: {
      const double area = random.fraction() * (c - a);
      return area < b - a ? a + std::sqrt(area * (b - a)) : c - std::sqrt((c - a - area) * (c - b));
    }
  }
  return a;
}

Duration Distribution::draw_time(Random& random) const {
  return Duration::nearest(std::min(draw(random), kLongestTime.real()));
}

Duration read_duration(std::string_view text, TimeUnit unit, const SourceLocation& location) {
  const auto time = parse_duration(text, unit);
  if (!time) {
    throw InputError(location,
                     fmt::format("{} is not a time; write a number of {}s, or add a unit, as "
                                 "5ms, 90s, 20min, 2h or 1d (at most 10,000 years)",
                                 quote(text), name_of(unit)));
  }
  if (*time < Duration()) {
    throw InputError(location,
                     fmt::format("the time {} is negative; write 0 or more", quote(text)));
  }
  return *time;
}

Distribution read_time_distribution(std::string_view text, TimeUnit unit,
                                    const SourceLocation& location) {
  return read_distribution(text, location, [&](std::string_view value) {
    return read_duration(value, unit, location).real();
  });
}

Distribution read_factor_distribution(std::string_view text, const SourceLocation& location) {
  return read_distribution(text, location, [&](std::string_view value) {
    const auto number = parse_number(value);
    if (!number || *number < 0 || *number > 1e6) {
      throw InputError(
          location,
          fmt::format("{} is not a factor; write a number from 0 to a million", quote(value)));
    }
    return *number;
  });
}

std::string format_time_distribution(const Distribution& distribution, TimeUnit unit) {
  return format_distribution(distribution, [&](double micros) {
    return format_duration(Duration::nearest(micros), unit);
  });
}

std::string format_factor_distribution(const Distribution& distribution) {
  return format_distribution(distribution, [](double value) { return fmt::format("{}", value); });
}

}  // namespace takt
