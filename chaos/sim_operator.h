#pragma once

#include <map>
#include <set>

#include "agents/agent.h"
#include "launch/emulation/invariant_checker.h"

namespace takt {

/// A simulated person who fences machines and gives verdicts on jobs in doubt. It learns from the
/// `InvariantChecker` what really happened to each job. Its verdicts are never false, but it may
/// retry or scrap good work.
class SimOperator final : public Agent {
 public:
  /// The names and the checker must outlive it.
  SimOperator(const Names& names, InvariantChecker& checker, Random random)
      : names_(&names), checker_(&checker), random_(random) {}

  void handle(Address from, Message& message, Turn& turn) override;

  /// Requests a fence when the next status arrives. The request is sent once, and may be lost.
  void fence(MachineId machine) { to_fence_.insert(machine); }
  /// Drops the fences that have not been requested yet.
  void cancel_fences() { to_fence_.clear(); }
  /// The number of verdicts given.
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
