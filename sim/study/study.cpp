#include "sim/study/study.h"

#include <fmt/core.h>

#include "sim/generators/generators.h"

namespace takt {

std::size_t Study::cells() const {
  std::size_t cells = 1;
  for (const Factor& factor : factors) cells *= factor.levels.size();
  return cells;
}

std::vector<std::size_t> Study::levels_of(std::size_t cell) const {
  std::vector<std::size_t> levels(factors.size());
  for (std::size_t i = factors.size(); i-- > 0; cell /= factors[i].levels.size())
    levels[i] = cell % factors[i].levels.size();
  return levels;
}

Scenario Study::scenario_of(std::size_t run) const {
  std::vector<Override> all = settings;
  const std::vector<std::size_t> levels = levels_of(run % cells());
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const std::vector<Override>& own = factors[i].levels[levels[i]].settings;
    all.insert(all.end(), own.begin(), own.end());
  }
  all.push_back({"seed", std::to_string(first_seed + run / cells()), "--seed"});
  return open_scenario_text(scenario_bytes, scenario_path, all);
}

std::string Study::fingerprint() const {
  Random print = Random(first_seed).of(scenario_bytes);
  const auto add = [&](const std::vector<Override>& overrides) {
    print = print.of(overrides.size());
    for (const Override& setting : overrides) print = print.of(setting.key).of(setting.value);
  };
  add(settings);
  for (const Factor& factor : factors) {
    print = print.of(factor.levels.size());
    for (const Factor::Level& level : factor.levels) add(level.settings);
  }
  // They may come from another file.
  for (const Order& order : scenario_of(0).orders) {
    print = print.of(order.id)
                .of(order.arrival.micros())
                .of(order.due.micros())
                .of(order.quantity)
                .of(order.product->critical_work().micros());
    print = print.of(fmt::format("{} {} {}", order.early_cost, order.late_cost, order.reject_cost));
  }
  return fmt::format("{:016x}", print.bits());
}

}  // namespace takt
