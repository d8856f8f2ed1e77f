#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "shop/distribution.h"
#include "shop/ids.h"

namespace takt {

/// A row of a scenario's `setups`. A field that is none matches anything.
struct SetupRule {
  StageId stage;  ///< the stage of the operation that is set up for
  MachineId machine;
  FamilyId from;  ///< none also covers an empty machine
  FamilyId to;
  Distribution time;  ///< if random, drawn once for each pair of jobs
  /// Seeds those draws. The machines of one row share them.
  std::uint64_t salt = 0;
};

/// What a setup depends on, of the operation before it or after it. The default is an empty
/// machine.
struct Tooling {
  std::uint64_t job = 0;  ///< its `job_key`
  FamilyId family;
  StageId stage;
};

/// The setups of one machine.
///
/// The most specific row that matches wins: more of `from` and `to` first, then a machine before a
/// stage before neither, then `to` before `from`. Two operations of one family need no setup
/// between them unless a row names that family as both `from` and `to`.
class SetupTable {
 public:
  SetupTable() = default;
  /// Keeps those of `rules` that can apply to `machine`, which serves `stages`.
  SetupTable(const std::vector<SetupRule>& rules, MachineId machine,
             const std::vector<StageId>& stages);
  /// From rows that all apply.
  explicit SetupTable(std::vector<SetupRule> rules);

  bool empty() const { return rules_.empty(); }
  const std::vector<SetupRule>& rules() const { return rules_; }

  Duration between(const Tooling& last, const Tooling& next) const {
    return empty() ? Duration() : look_up(last, next);
  }

 private:
  Duration look_up(const Tooling& last, const Tooling& next) const;

  std::vector<SetupRule> rules_;
  std::map<std::pair<FamilyId, FamilyId>, std::vector<std::size_t>> by_families_;
};

}  // namespace takt
