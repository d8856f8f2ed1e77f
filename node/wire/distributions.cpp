#include "node/wire/distributions.h"

#include <algorithm>
#include <utility>

#include "node/wire/values.h"

namespace takt::wire {
namespace {

using Shape = Distribution::Shape;

constexpr EnumTable<Shape, v1::Distribution::Shape, 6> kShapes{
    "distribution",
    {{{Shape::fixed, v1::Distribution::SHAPE_FIXED},
      {Shape::uniform, v1::Distribution::SHAPE_UNIFORM},
      {Shape::exponential, v1::Distribution::SHAPE_EXPONENTIAL},
      {Shape::normal, v1::Distribution::SHAPE_NORMAL},
      {Shape::lognormal, v1::Distribution::SHAPE_LOGNORMAL},
      {Shape::triangular, v1::Distribution::SHAPE_TRIANGULAR}}}};

}  // namespace

void write(const Distribution& distribution, v1::Distribution& out) {
  out.set_shape(kShapes.write(distribution.shape));
  for (const double parameter : distribution.parameters) out.add_parameters(parameter);
}

Distribution read(const v1::Distribution& in) {
  Distribution distribution{kShapes.read(in.shape())};
  require(std::cmp_less_equal(in.parameters_size(), distribution.parameters.size()),
          "a distribution has {} parameters", in.parameters_size());
  for (const double parameter : in.parameters()) {
    require(parameter >= 0 && parameter <= kLongestTime.real(),
            "a distribution's parameter {} is out of range", parameter);
  }
  std::ranges::copy(in.parameters(), distribution.parameters.begin());
  const auto [first, second, third] = distribution.parameters;
  const bool triangular = distribution.shape == Shape::triangular;
  if (triangular || distribution.shape == Shape::uniform) {
    require(first <= second && (!triangular || second <= third),
            "a distribution's bounds are out of order");
  }
  return distribution;
}

}  // namespace takt::wire
