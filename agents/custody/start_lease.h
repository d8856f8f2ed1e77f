#pragma once

#include <optional>

#include "agents/custody/peers.h"

namespace takt {

/// Holds a machine's `Start` back until another agent has stored that it may happen.
///
/// No one acknowledges a fenced machine, so it starts nothing that the fence does not know of,
/// however long it is cut off or paused. Leave that is slow to come is asked for again, and a fence
/// waits as long: so when a person looks at the machine, no start is still to come.
class StartLease {
 public:
  explicit StartLease(const LinkTiming& timing) : timing_(timing) {}

  /// In place of any other start. `job` is the one that it is for.
  void request(Start start, const Job& job, Peers& peers, Turn& turn);
  /// The job has left the machine.
  void withdraw(const Job& job);

  /// Sends the start if it has leave, or turns to the coordinator if the job's stage is slow.
  /// Returns when it must next be called, if no packet comes before; or `kNever`.
  Time poll(Peers& peers, Turn& turn);

 private:
  struct LeaseRequest {
    Start start;
    Starting starting;
    Time asked;
    std::uint64_t number_to_stage = 0;  ///< the numbers of its messages
    std::uint64_t number_to_coordinator = 0;
  };

  void ask_stage(LeaseRequest& pending, Peers& peers, Turn& turn) const;

  LinkTiming timing_;
  std::optional<LeaseRequest> pending_;
};

}  // namespace takt
