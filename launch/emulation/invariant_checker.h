#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "agents/protocol/machine_log.h"
#include "agents/protocol/requests.h"

namespace takt {

/// Checks guarantees 1 to 3 of docs/operations.md, from what the machines did and what the
/// coordinator reported. It shares no logic with the agents. It collects violations, and does not
/// throw for them. One thread at a time may use it.
class InvariantChecker {
 public:
  /// The state of the latest attempt at an operation.
  enum class AttemptState : std::uint8_t { not_started, running, failed, done };

  /// The names must outlive it.
  explicit InvariantChecker(const Names& names) : names_(&names) {}

  /// Records an order that the desk has placed. For orders from other clients, only repeated and
  /// overlapping attempts can be detected.
  void note_order(std::shared_ptr<const Order> order);
  /// Checks and records a start, which must have a label. Returns false if the machine is busy, and
  /// so cannot carry it out.
  bool note_start(MachineId machine, const Start& command, bool machine_is_busy);
  void note_end(const Attempt& attempt);
  /// Records a person's verdict, which may allow a new attempt or the scrapping of the order.
  void note_verdict(const Doubt& doubt, Verdict verdict);

  /// Returns what really happened to the attempt that is in doubt.
  AttemptState state_of(const Doubt& doubt) const;

  /// Checks that every order is in the coordinator's history exactly once, and was closed for a
  /// valid reason. Call it when all orders should have closed.
  void check_history(const std::vector<OrderEntry>& history);

  /// The violations in the order in which they were found, each as "guarantee 2: ...".
  const std::vector<std::string>& violations() const { return violations_; }
  void note_violation(int guarantee, const std::string& what);

 private:
  struct Attempts {
    std::uint32_t last = 0;  ///< The number of the latest attempt, or 0.
    AttemptState state = AttemptState::not_started;
    std::uint32_t allowed = 1;  ///< The highest attempt number that may start.
  };
  struct OrderTrace {
    std::shared_ptr<const Order> order;          ///< Null for an order from another client.
    std::map<std::string, Attempts> operations;  ///< By the operation's full name.
    std::map<PartIndex, int> running;            ///< The number of running attempts, per part.
    bool scrapped = false;
  };
  class RouteProgress;

  const Names* names_;
  std::map<std::string, OrderTrace> orders_;
  std::vector<std::string> violations_;
};

}  // namespace takt
