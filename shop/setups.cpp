#include "shop/setups.h"

#include <algorithm>

namespace takt {
namespace {

std::vector<SetupRule> rules_for(const std::vector<SetupRule>& rules, MachineId machine,
                                 const std::vector<StageId>& stages) {
  std::vector<SetupRule> kept;
  for (const SetupRule& rule : rules) {
    if (rule.machine && rule.machine != machine) continue;
    if (rule.stage && std::ranges::find(stages, rule.stage) == stages.end()) continue;
    kept.push_back(rule);
  }
  return kept;
}

int specificity(const SetupRule& rule) {
  return (rule.from ? 8 : 0) + (rule.to ? 9 : 0) + (rule.machine ? 4 : 0) + (rule.stage ? 2 : 0);
}

}  // namespace

SetupTable::SetupTable(const std::vector<SetupRule>& rules, MachineId machine,
                       const std::vector<StageId>& stages)
    : SetupTable(rules_for(rules, machine, stages)) {}

SetupTable::SetupTable(std::vector<SetupRule> rules) : rules_(std::move(rules)) {
  for (std::size_t i = 0; i < rules_.size(); ++i) {
    by_families_[{rules_[i].from, rules_[i].to}].push_back(i);
  }
}

Duration SetupTable::look_up(const Tooling& last, const Tooling& next) const {
  const SetupRule* best = nullptr;
  const auto consider = [&](FamilyId from, FamilyId to) {
    const auto found = by_families_.find({from, to});
    if (found == by_families_.end()) return;
    for (const std::size_t index : found->second) {
      const SetupRule& rule = rules_[index];
      if (rule.stage && rule.stage != next.stage) continue;
      if (best == nullptr || specificity(rule) > specificity(*best)) best = &rule;
    }
  };
  consider(last.family, next.family);
  if (last.family != next.family) {
    consider({}, next.family);
    consider(last.family, {});
    consider({}, {});
  }
  if (best == nullptr) return {};
  Random random = Random(best->salt).of(last.job).of(next.job);
  return best->time.draw_time(random);
}

}  // namespace takt
