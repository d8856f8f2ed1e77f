#include "agents/protocol/route_index.h"

#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "agents/protocol/route_walk.h"

namespace takt {

/// What does not depend on the job's progress.
struct RouteIndex::Tables {
  static constexpr std::size_t kNone = SIZE_MAX;
  static constexpr std::size_t kMaxGroups = 256;

  /// A branch of a `one_of`. Nothing in that step is done before it is decided, so its amounts are
  /// constant.
  struct Choice {
    const Step* step = nullptr;
    const Route* branch = nullptr;
    Amount saving;              ///< The step's work minus the branch's.
    std::size_t outer = kNone;  ///< The choice that contains the step.

    /// A decision drops the first branch or the last.
    bool is_undecided(const Marks& marks) const {
      return marks[step->first] != RouteState::Mark::dropped &&
             marks[step->end - 1] != RouteState::Mark::dropped;
    }
  };

  std::shared_ptr<const Part> part;
  std::vector<Amount> amounts;  ///< By operation.
  std::vector<Choice> choices;
  std::vector<std::size_t> innermost_choices;  ///< By operation.
  /// Whether all counts of operations are short binary fractions, whose sums are not rounded.
  bool is_exact = true;
  std::size_t unordered_branches = 0;

  /// The operations by group, and within a group from the best to the worst.
  std::vector<OperationIndex> ranked;
  std::vector<OperationIndex> ranks;  ///< By operation: its position in `ranked`.
  std::vector<OperationIndex> group_ends;

  explicit Tables(std::shared_ptr<const Part> indexed)
      : part(std::move(indexed)), innermost_choices(part->operations.size()) {
    const Marks all_open(part->operations.size());
    add(part->route, RouteWalk(*part, all_open, kNoOperation), kNone);
    if (unordered_branches > kMaxReadyWithoutShortlist) rank(group_operations());
  }

  template <typename Steps>
  static Amount amount_of(const Steps& steps, const RouteWalk& walk) {
    const WorkRange range = walk.work_range(steps);
    return {walk.work(steps), {range.least, range.most}};
  }

  void add(const Route& route, const RouteWalk& walk, std::size_t outer) {
    for (const Step& step : route) {
      if (step.branches.empty()) {
        amounts.push_back(amount_of(step, walk));
        innermost_choices[step.first] = outer;
      } else if (step.kind == Step::Kind::one_of && step.branches.size() > 1) {
        add_choices(step, walk, outer);
      } else {
        unordered_branches += step.branches.size();
        for (const Route& branch : step.branches) add(branch, walk, outer);
      }
    }
  }

  void add_choices(const Step& step, const RouteWalk& walk, std::size_t outer) {
    constexpr double kFinestFraction = 1.0 / (1U << 20U);
    const Amount whole = amount_of(step, walk);
    is_exact = is_exact && std::fmod(whole.work.operations, kFinestFraction) == 0;
    for (const Route& branch : step.branches) {
      choices.push_back({&step, &branch, whole - amount_of(branch, walk), outer});
      add(branch, walk, choices.size() - 1);
    }
  }

  /// Operations of one stage and family meet the same queue and need the same setup, so they form a
  /// group. If there are very many groups, the smallest are merged.
  std::vector<std::vector<OperationIndex>> group_operations() const {
    std::map<std::pair<StageId, FamilyId>, std::vector<OperationIndex>> by_tooling;
    for (OperationIndex index = 0; index < part->operations.size(); ++index)
      by_tooling[{part->operations[index].stage, part->operations[index].family}].push_back(index);
    std::vector<std::vector<OperationIndex>> groups;
    groups.reserve(by_tooling.size());
    for (auto& [tooling, group] : by_tooling) groups.push_back(std::move(group));
    std::ranges::sort(groups, {}, [](const std::vector<OperationIndex>& group) {
      return std::pair(-std::ssize(group), group.front());
    });
    for (; groups.size() > kMaxGroups; groups.pop_back()) {
      std::vector<OperationIndex>& shared = groups[kMaxGroups - 1];
      shared.insert(shared.end(), groups.back().begin(), groups.back().end());
    }
    return groups;
  }

  /// The best operation leaves the least work, and then takes the least time.
  void rank(std::vector<std::vector<OperationIndex>> groups) {
    const auto key = [&](OperationIndex operation) {
      const Duration own = amounts[operation].bounds.least;
      Duration saved = own;
      for (std::size_t at = innermost_choices[operation]; at != kNone; at = choices[at].outer)
        saved += choices[at].saving.bounds.least;
      return std::tuple(-saved, own, operation);
    };
    for (std::vector<OperationIndex>& group : groups) {
      std::ranges::sort(group, {}, key);
      ranked.insert(ranked.end(), group.begin(), group.end());
      group_ends.push_back(static_cast<OperationIndex>(ranked.size()));
    }
    ranks.resize(ranked.size());
    for (OperationIndex at = 0; at < ranked.size(); ++at) ranks[ranked[at]] = at;
  }

  /// Visits the choices that `operation` would decide, from the innermost outward.
  template <typename Visit>
  void each_choice(const Marks& marks, OperationIndex operation, const Visit& visit) const {
    for (std::size_t at = innermost_choices[operation];
         at != kNone && choices[at].is_undecided(marks); at = choices[at].outer)
      visit(choices[at]);
  }
};

RouteIndex::Amount RouteIndex::Amount::operator-(const Amount& other) const {
  return {{work.time - other.work.time, work.operations - other.work.operations},
          {bounds.least - other.bounds.least, bounds.most - other.bounds.most}};
}

RouteIndex::RouteIndex(std::shared_ptr<const Part> part, const Marks& marks)
    : tables_(std::make_shared<Tables>(std::move(part))),
      left_(
          Tables::amount_of(tables_->part->route, RouteWalk(*tables_->part, marks, kNoOperation))),
      ready_(tables_->ranked.size(), RouteState::Mark::done) {
  if (!ready_.empty())
    each_ready(tables_->part->route, marks, [&](OperationIndex next) { set_ready(next, true); });
}

bool RouteIndex::is_for(const Part& part) const {
  return tables_->part.get() == &part;
}

bool RouteIndex::decides(const Marks& marks, OperationIndex operation) const {
  const std::size_t innermost = tables_->innermost_choices[operation];
  return innermost != Tables::kNone && tables_->choices[innermost].is_undecided(marks);
}

RouteIndex RouteIndex::after_choosing(const Marks& marks, OperationIndex operation) const {
  RouteIndex next = *this;
  next.left_ = left_after_choosing(marks, operation);
  if (ready_.empty()) return next;
  tables_->each_choice(marks, operation, [&](const Tables::Choice& choice) {
    for (OperationIndex other = choice.step->first; other < choice.step->end; ++other) {
      if (other < first_of(*choice.branch) || end_of(*choice.branch) <= other)
        next.set_ready(other, false);
    }
  });
  return next;
}

RouteIndex RouteIndex::after_finishing(const Marks& marks, OperationIndex operation) const {
  RouteIndex next = *this;
  next.left_ = left_ - tables_->amounts[operation];
  if (ready_.empty()) return next;
  next.set_ready(operation, false);
  // The outermost step that ends with this operation lets the following step begin.
  for (const Route* route = &tables_->part->route;;) {
    const Step& step = step_with(*route, operation);
    if (first_open(marks, step.first, operation) != kNoOperation ||
        first_open(marks, operation + 1, step.end) != kNoOperation) {
      route = &branch_with(step, operation);
      continue;
    }
    if (&step == &route->back()) return next;
    const Step& following = step_with(*route, step.end);
    if (following.branches.empty()) next.set_ready(following.first, true);
    for (const Route& branch : following.branches)
      each_ready(branch, marks, [&](OperationIndex first) { next.set_ready(first, true); });
    return next;
  }
}

std::optional<Work> RouteIndex::work_after(const Marks& marks, OperationIndex operation) const {
  constexpr double kLargestError = 1e-6;
  const Work work = (left_after_choosing(marks, operation) - tables_->amounts[operation]).work;
  if (tables_->is_exact) return work;
  const double operations = work.operations + tables_->part->after.operations;
  if (std::abs(operations - std::floor(operations) - 0.5) < kLargestError) return std::nullopt;
  return work;
}

WorkBounds RouteIndex::work_bounds_after(const Marks& marks, OperationIndex operation) const {
  return (left_after_choosing(marks, operation) - tables_->amounts[operation]).bounds;
}

bool RouteIndex::shortlist(std::vector<OperationIndex>& ready) const {
  if (ready_count_ <= kMaxReadyWithoutShortlist) return false;
  // Groups that have been begun come first, because a machine may still be set up for them.
  std::vector<std::pair<OperationIndex, OperationIndex>> groups;
  groups.reserve(kOperationsInShortlist);
  for (const bool is_begun : {true, false}) {
    OperationIndex begin = 0;
    for (const OperationIndex end : tables_->group_ends) {
      if (groups.size() == kOperationsInShortlist) break;
      const OperationIndex first = std::exchange(begin, end);
      if ((ready_[first] != RouteState::Mark::open) != is_begun) continue;
      if (const OperationIndex best = first_open(ready_, first, end); best != kNoOperation)
        groups.emplace_back(best, end);
    }
  }
  const auto before = std::ssize(ready);
  for (auto [at, end] : groups) {
    for (std::size_t left = kOperationsInShortlist / groups.size(); left > 0 && at != kNoOperation;
         --left, at = first_open(ready_, at + 1, end))
      ready.push_back(tables_->ranked[at]);
  }
  std::sort(ready.begin() + before, ready.end());
  return true;
}

RouteIndex::Amount RouteIndex::left_after_choosing(const Marks& marks,
                                                   OperationIndex operation) const {
  Amount left = left_;
  tables_->each_choice(marks, operation,
                       [&](const Tables::Choice& choice) { left = left - choice.saving; });
  return left;
}

void RouteIndex::set_ready(OperationIndex operation, bool is_ready) {
  RouteState::Mark& mark = ready_[tables_->ranks[operation]];
  if ((mark == RouteState::Mark::open) == is_ready) return;
  mark = is_ready ? RouteState::Mark::open : RouteState::Mark::done;
  ready_count_ = is_ready ? ready_count_ + 1 : ready_count_ - 1;
}

}  // namespace takt
