#pragma once

#include <optional>

#include "agents/custody/peers.h"
#include "agents/custody/start_guard.h"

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

  /// Call it at the start of each turn, so that a pause of the process is noticed.
  void note_running(Time link_now) { guard_.note_running(link_now); }
  /// Records a packet of the machine's own epoch from a stage or the coordinator. A packet that may
  /// have waited through a pause does not count.
  void note_contact(Time link_now) {
    if (guard_.allows_start(link_now)) contact_until_ = link_now + timing_.silence;
  }
  /// Whether the lease of a start that was already sent still holds. A fence begins its wait only
  /// after every stage and the coordinator have left the machine's epoch, and it waits longer than
  /// a contact counts.
  bool can_confirm(Time link_now) const { return link_now < contact_until_; }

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
  StartGuard guard_{timing_, Time()};
  Time contact_until_;
};

}  // namespace takt
