#pragma once

#include <map>
#include <set>
#include <string>
#include <tuple>

#include "agents/agent.h"
#include "chaos/recovery_audit.h"
#include "launch/emulation/invariant_checker.h"

namespace takt {

/// A simulated person who fences machines, recovers agents whose journals are faulty, and gives
/// verdicts on jobs in doubt. It learns from the `InvariantChecker` what really happened to each
/// job. Its verdicts are never false, but it may retry or scrap good work.
class SimOperator final : public Agent {
 public:
  /// The first three must outlive it.
  SimOperator(const Names& names, InvariantChecker& checker, const RecoveryAudit& audit,
              Random random)
      : names_(&names), checker_(&checker), audit_(&audit), random_(random) {}

  void handle(Address from, Message& message, Turn& turn) override;

  /// Requests a fence when the next status arrives. The request is sent once, and may be lost.
  void fence(MachineId machine) { to_fence_.insert(machine); }
  /// Drops the fences that have not been requested yet.
  void cancel_fences() { to_fence_.clear(); }
  /// The number of verdicts given.
  std::int64_t decisions() const { return std::ssize(verdicts_); }

 private:
  /// The order's id, the leg and the operation.
  using Question = std::tuple<std::string, Leg, std::string>;

  void request_fences(const ShopStatus& status, Turn& turn);
  void request_recovery(const ShopStatus& status, Turn& turn);
  void decide(const ShopStatus& status, Turn& turn);
  std::optional<Verdict> choose_verdict(const Doubt& doubt);

  const Names* names_;
  InvariantChecker* checker_;
  const RecoveryAudit* audit_;
  Random random_;
  std::set<MachineId> to_fence_;
  std::map<Question, Verdict> verdicts_;
};

}  // namespace takt
