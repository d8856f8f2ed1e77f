#pragma once

#include <optional>

#include "agents/custody/peers.h"

namespace takt {

/// Delays a machine's `Start` until another agent has stored that the attempt may start. The
/// machine sends `Starting`, and the acknowledgement of that message is the lease.
///
/// No agent acknowledges a fenced machine. So however long the machine is cut off or paused, it
/// starts nothing that the fence does not know of. A lease that arrives too late is requested
/// again, and a fence waits until every lease has expired. So when a person inspects the machine
/// after a fence, no start is still to come.
class StartLease {
 public:
  explicit StartLease(const LinkTiming& timing) : timing_(timing) {}

  /// Requests a lease for `start`, which is for `job`. It replaces a pending request for another
  /// start, and does nothing if this start is already pending.
  void request(Start start, const Job& job, Peers& peers, Turn& turn);
  /// Drops any pending request for a job that has left the machine.
  void withdraw(const Job& job);

  /// Sends the start to the controller if the lease has been granted. If the job's stage is slow or
  /// silent, it also asks the coordinator. Call it after every packet, and at the link time that it
  /// returns, which may be `kNever`.
  Time poll(Peers& peers, Turn& turn);

 private:
  struct LeaseRequest {
    Start start;
    Starting starting;
    Time asked;
    /// The number of the `Starting` message on each link, or 0 if it was not sent there.
    std::uint64_t number_to_stage = 0;
    std::uint64_t number_to_coordinator = 0;
  };

  void ask_stage(LeaseRequest& pending, Peers& peers, Turn& turn) const;

  LinkTiming timing_;
  std::optional<LeaseRequest> pending_;
};

}  // namespace takt
