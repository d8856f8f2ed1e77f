#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "agents/protocol/machine_log.h"
#include "agents/protocol/requests.h"

namespace takt {

/// Judges the first three promises by what machines did and what the desk was told. It shares no
/// logic with the agents.
class InvariantChecker {
 public:
  /// How the last attempt at an operation stands.
  enum class AttemptState : std::uint8_t { not_started, running, failed, done };

  /// The names must outlive it.
  explicit InvariantChecker(const Names& names) : names_(&names) {}

  /// An order that the desk has placed. Of any other, only repeats and overlaps can be judged.
  void note_order(std::shared_ptr<const Order> order);
  /// Returns whether the machine can carry it out at all.
  bool note_start(MachineId machine, const Start& command, bool machine_is_busy);
  void note_end(const Attempt& attempt);
  /// A person's decision, which licenses a new attempt or the loss of the order.
  void note_verdict(const Doubt& doubt, Verdict verdict);

  /// Of the very attempt that is in doubt.
  AttemptState state_of(const Doubt& doubt) const;

  /// Once the shop should be through: every order is in the history once, and rightly closed.
  void check_history(const std::vector<OrderEntry>& history);

  /// As "promise 2: ...", in the order in which they were found.
  const std::vector<std::string>& breaches() const { return breaches_; }
  void note_violation(int guarantee, const std::string& what);

 private:
  struct Attempts {
    std::uint32_t last = 0;
    AttemptState state = AttemptState::not_started;
    std::uint32_t allowed = 1;  ///< the highest attempt that may start
  };
  struct OrderTrace {
    std::shared_ptr<const Order> order;
    std::map<std::string, Attempts> operations;  ///< by full name
    std::map<PartIndex, int> running;
    bool scrapped = false;
  };
  class RouteProgress;

  const Names* names_;
  std::map<std::string, OrderTrace> orders_;
  std::vector<std::string> breaches_;
};

}  // namespace takt
