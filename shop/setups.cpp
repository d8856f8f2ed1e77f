#include "shop/setups.h"

#include <algorithm>
#include <map>
#include <utility>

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

/// Finds the rule for two operations. A forecast asks this for each job of a queue, so the answers
/// are kept in an array unless there are very many families.
class SetupTable::Index {
 public:
  static constexpr std::uint32_t kNoRule = UINT32_MAX;

  explicit Index(const std::vector<SetupRule>& rules) {
    for (std::uint32_t i = 0; i < rules.size(); ++i) {
      const SetupRule& rule = rules[i];
      by_families_[{rule.from, rule.to}].push_back({i, rule.stage, specificity(rule)});
      for (const FamilyId family : {rule.from, rule.to}) {
        if (family) families_ = std::max<std::size_t>(families_, family.index() + 1);
      }
      if (rule.stage && std::ranges::count(stages_, rule.stage) == 0) stages_.push_back(rule.stage);
    }
    if ((stages_.size() + 1) * width() * width() > kMaxAnswersPerRule * (rules.size() + 1)) return;
    for (std::size_t stage = 0; stage <= stages_.size(); ++stage)
      add_answers(stage < stages_.size() ? stages_[stage] : StageId());
  }

  std::uint32_t find(FamilyId from, FamilyId to, StageId stage) const {
    if (answers_.empty()) return search(from, to, stage);
    // A family that no rule names is in the slot of "none", or in the next one.
    const std::size_t row = std::min<std::size_t>(from.index(), families_);
    std::size_t column = std::min<std::size_t>(to.index(), families_);
    if (from == to && from && row == families_) return kNoRule;
    if (from != to && column == families_) ++column;
    std::size_t table = 0;
    while (table < stages_.size() && stages_[table] != stage) ++table;
    return answers_[(table * width() + row) * width() + column];
  }

 private:
  static constexpr std::size_t kMaxAnswersPerRule = 256;

  struct Candidate {
    std::uint32_t rule = kNoRule;
    StageId stage;
    int specificity = -1;
  };

  std::size_t width() const { return families_ + 2; }

  void add_answers(StageId stage) {
    const auto family = [&](std::size_t slot) {
      return slot == families_ ? FamilyId() : FamilyId(slot);
    };
    for (std::size_t slot = 0; slot < width() * width(); ++slot)
      answers_.push_back(search(family(slot / width()), family(slot % width()), stage));
  }

  std::uint32_t search(FamilyId last, FamilyId next, StageId stage) const {
    Candidate best;
    const auto consider = [&](FamilyId from, FamilyId to) {
      const auto found = by_families_.find({from, to});
      if (found == by_families_.end()) return;
      for (const Candidate& each : found->second) {
        if ((!each.stage || each.stage == stage) && each.specificity > best.specificity)
          best = each;
      }
    };
    consider(last, next);
    if (last != next) {
      consider({}, next);
      consider(last, {});
      consider({}, {});
    }
    return best.rule;
  }

  std::map<std::pair<FamilyId, FamilyId>, std::vector<Candidate>> by_families_;
  /// No rule names a family from this index on.
  std::size_t families_ = 0;
  std::vector<StageId> stages_;
  /// By stage, previous family and next family. The last table is for any other stage.
  std::vector<std::uint32_t> answers_;
};

SetupTable::SetupTable(const std::vector<SetupRule>& rules, MachineId machine,
                       const std::vector<StageId>& stages)
    : SetupTable(rules_for(rules, machine, stages)) {}

SetupTable::SetupTable(std::vector<SetupRule> rules) : rules_(std::move(rules)) {
  if (!rules_.empty()) index_ = std::make_shared<Index>(rules_);
}

Duration SetupTable::look_up(const Tooling& last, const Tooling& next) const {
  const std::uint32_t found = index_->find(last.family, next.family, next.stage);
  if (found == Index::kNoRule) return {};
  const SetupRule& rule = rules_[found];
  if (rule.time.is_fixed())
    return Duration::nearest(std::min(rule.time.parameters.front(), kLongestTime.real()));
  Random random = Random(rule.salt).of(last.job).of(next.job);
  return rule.time.draw_time(random);
}

}  // namespace takt
