#pragma once

#include <map>
#include <set>

#include "agents/agent.h"
#include "launch/emulation/invariant_checker.h"

namespace takt {

/// Someone at the desk who fences machines, walks over to see what became of each job in doubt, and
/// decides. They never lie, but may redo or scrap good work.
class SimOperator final : public Agent {
 public:
  /// Both must outlive it.
  SimOperator(const Names& names, InvariantChecker& checker, Random random)
      : names_(&names), checker_(&checker), random_(random) {}

  void handle(Address from, Message& message, Turn& turn) override;

  /// At the next look, if the coordinator answers that. The request may be lost like any other.
  void fence(MachineId machine) { to_fence_.insert(machine); }
  /// Forgets the fences that are not yet asked for.
  void cancel_fences() { to_fence_.clear(); }
  std::int64_t decisions() const { return std::ssize(verdicts_); }

 private:
  void on_status(const ShopStatus& status, Turn& turn);
  std::optional<Verdict> choose_verdict(const Doubt& doubt);

  const Names* names_;
  InvariantChecker* checker_;
  Random random_;
  std::set<MachineId> to_fence_;
  std::map<Leg, Verdict> verdicts_;
};

}  // namespace takt
