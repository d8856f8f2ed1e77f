#include "study/import/setup_inference.h"

#include <algorithm>
#include <cmath>

namespace takt {
namespace {

using SetupFamilies = std::map<std::string, std::string>;

/// Puts products that followed each other within `shortest_setup` into one family, which is named
/// after one of them.
SetupFamilies join_families(const std::vector<Changeover>& changeovers, SetupFamilies families,
                            Duration shortest_setup) {
  const auto root = [&](const std::string& product) -> std::string& {
    std::string* parent = &families.at(product);
    while (families.at(*parent) != *parent) parent = &families.at(*parent = families.at(*parent));
    return families.at(*parent);
  };
  for (const Changeover& changeover : changeovers) {
    if (changeover.gap >= shortest_setup || !families.contains(*changeover.from) ||
        !families.contains(*changeover.to))
      continue;
    std::string& from = root(*changeover.from);
    std::string& to = root(*changeover.to);
    from = to = std::min(from, to);
  }
  for (auto& [product, family] : families) family = root(product);
  return families;
}

/// Sets the setup to the mean gap between the stage's families, and returns the squared error.
double fit_setup(const std::vector<Changeover>& changeovers, PlantModel::Stage& stage) {
  double squares = 0;
  double sum = 0;
  double count = 0;
  for (const Changeover& changeover : changeovers) {
    squares += std::pow(changeover.gap.real(), 2);
    if (!needs_setup(stage, *changeover.from, *changeover.to)) continue;
    sum += changeover.gap.real();
    ++count;
  }
  stage.setup = Duration::nearest(sum / std::max(count, 1.0));
  return std::max(squares - sum * stage.setup.real(), 0.0);
}

}  // namespace

bool needs_setup(const PlantModel::Stage& stage, const std::string& from, const std::string& to) {
  const auto before = stage.families.find(from);
  const auto after = stage.families.find(to);
  return before == stage.families.end() || after == stage.families.end() ||
         before->second != after->second;
}

void infer_setup(std::vector<Changeover> changeovers, Duration usual_work,
                 const std::set<std::string_view>& products, PlantModel::Stage& stage) {
  constexpr int kMinSetups = 5;
  constexpr double kMinShareOfSetups = 0.2;
  /// A richer model must lower the squared error to this share.
  constexpr double kRequiredGain = 0.7;
  const Duration shortest = usual_work / 100;
  // A gap longer than an operation more likely has another cause.
  std::erase_if(changeovers, [&](const Changeover& each) { return each.gap > usual_work; });
  const auto setups = std::ranges::count_if(
      changeovers, [&](const Changeover& each) { return each.gap > shortest; });
  if (setups < kMinSetups ||
      static_cast<double>(setups) < kMinShareOfSetups * static_cast<double>(changeovers.size()))
    return;

  SetupFamilies by_product;
  for (const std::string_view product : products) {
    if (!product.empty()) by_product.emplace(product, product);
  }
  double least_error = fit_setup(changeovers, stage);
  for (const SetupFamilies& families :
       {by_product, join_families(changeovers, by_product, shortest)}) {
    PlantModel::Stage candidate{.name = stage.name, .families = families};
    const double error = fit_setup(changeovers, candidate);
    if (error >= kRequiredGain * least_error) continue;
    least_error = error;
    stage = std::move(candidate);
  }
  std::ranges::sort(changeovers, {}, &Changeover::gap);
  stage.setup_spread =
      std::max(changeovers[changeovers.size() * 19 / 20].gap - stage.setup, Duration());
}

}  // namespace takt
