#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "shop/distribution.h"
#include "shop/ids.h"

// Setup times, which may depend on the machine and on the sequence of operations.
namespace takt {

/// A row of a scenario's `setups`. An id that is none matches anything.
struct SetupRule {
  /// The stage of the operation that follows the setup.
  StageId stage;
  MachineId machine;
  /// If it is none, it also matches a machine that has not yet done any operation.
  FamilyId from;
  FamilyId to;
  /// If it is random, each pair of consecutive jobs has its own draw.
  Distribution time;
  /// Seeds those draws. All the machines that a row matches get the same draws.
  std::uint64_t salt = 0;
};

/// The properties of an operation on which the setups before and after it depend. The default
/// stands for a machine that has not yet done any operation.
struct Tooling {
  /// The `job_key` of its job.
  std::uint64_t job = 0;
  FamilyId family;
  StageId stage;
};

/// Looks up the setup times of one machine. It owns its rules and never changes, so threads may
/// share it.
///
/// The most specific matching rule wins. The first criterion is how many of `from` and `to` it
/// names. Then a machine wins over a stage, and a stage over neither. Last, `to` wins over `from`.
/// Two operations of the same family need no setup between them, unless a rule names that family as
/// both `from` and `to`.
class SetupTable {
 public:
  SetupTable() = default;
  /// Keeps those of `rules` that can apply to `machine`, which serves `stages`.
  SetupTable(const std::vector<SetupRule>& rules, MachineId machine,
             const std::vector<StageId>& stages);
  /// Takes rules that are already known to apply to the machine.
  explicit SetupTable(std::vector<SetupRule> rules);

  bool empty() const { return rules_.empty(); }
  const std::vector<SetupRule>& rules() const { return rules_; }

  /// The setup time from `last` to `next`, or zero if no rule matches. The same arguments always
  /// give the same time, even if it is random.
  Duration between(const Tooling& last, const Tooling& next) const {
    return empty() ? Duration() : look_up(last, next);
  }

 private:
  class Index;

  Duration look_up(const Tooling& last, const Tooling& next) const;

  std::vector<SetupRule> rules_;
  std::shared_ptr<const Index> index_;
};

}  // namespace takt
