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

  // These three record what a recovery of the coordinator's journal has reported.
  /// Whether the order is missing from the book, so that the history need not have it.
  void note_lost(const std::string& id, bool is_lost) { orders_[id].is_lost = is_lost; }
  /// The recovery has cancelled the order.
  void note_abandoned(const std::string& id) { orders_[id].is_abandoned = true; }
  /// The verdicts so far may be forgotten, so an operation that was done need not be retried.
  void note_lost_verdicts();

  /// Returns what really happened to the attempt that is in doubt. For an unverified job, it is the
  /// operation's latest attempt, or `running` while any of the job's operations runs.
  AttemptState state_of(const Doubt& doubt) const;
  /// Whether the operation in doubt is the last that has started on its job, or on any assembly
  /// that the job has joined.
  bool is_latest_operation(const Doubt& doubt) const;
  /// Whether the machines have done the whole route of the job that is in doubt.
  bool is_job_finished(const Doubt& doubt) const;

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
    bool is_good = false;  ///< Whether the latest attempt succeeded, whatever a person has said.
  };
  struct OrderTrace {
    std::shared_ptr<const Order> order;          ///< Null for an order from another client.
    std::map<std::string, Attempts> operations;  ///< By the operation's full name.
    std::map<PartIndex, int> running;            ///< The number of running attempts, per part.
    std::map<PartIndex, std::string> latest;     ///< The operation that started last, per part.
    bool scrapped = false;
    bool is_lost = false;
    bool is_abandoned = false;
    bool has_lost_verdicts = false;

    /// Whether someone has asked for the order to end with this status.
    bool may_end_as(OrderStatus status) const;
  };
  class RouteProgress;

  const Names* names_;
  std::map<std::string, OrderTrace> orders_;
  std::vector<std::string> violations_;
};

}  // namespace takt
