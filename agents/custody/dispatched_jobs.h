#pragma once

#include <map>
#include <memory>

#include "agents/agent.h"
#include "agents/settings.h"

namespace takt {

/// A stage's copies of the jobs that it has dispatched to machines, and the stage's part in a
/// fence. Every change is stored through the `Turn`.
///
/// An agent that accepts a job from a machine sends `Arrived`. When it later raises the machine's
/// epoch, it sends `Fence` on the same link, which keeps the two in order. So once all agents have
/// confirmed the fence, the remaining copies are exactly the jobs that no other agent has accepted
/// or ever will accept.
class DispatchedJobs {
 public:
  explicit DispatchedJobs(const LinkTiming& timing) : wait_(timing.fence_wait()) {}

  void recall(const RoutedJob& routed) { copies_[routed.job->leg()] = routed; }
  void recall(const Fencing& fencing) { fences_[fencing.machine].fencing = fencing; }

  /// Keeps a copy of a job that is being dispatched. Each leg may be added only once.
  void add(RoutedJob routed, Turn& turn);
  /// Records that an attempt may start. It ignores a leg of which there is no copy.
  void on_starting(const Starting& starting, Turn& turn);
  /// Drops the copy.
  void on_arrived(const Arrived& arrived, Turn& turn);
  /// Counts one agent's confirmation of a fence. The first one opens the fence.
  void on_fence(const Fence& fence, Turn& turn);
  /// Takes a machine's epoch from the coordinator's heartbeat. Copies from an earlier epoch that no
  /// open fence covers are from a fence that this stage has missed, which it then makes up alone.
  void on_epoch(const MachineEpoch& current, Time link_now);

  /// Finishes the fences whose waiting time is over. A job that may have started goes to the
  /// coordinator, in doubt. Any other job is handed to this stage, to be routed again. Returns the
  /// link time at which it must next be called, or `kNever`.
  Time finish_due_fences(Turn& turn);

 private:
  struct OpenFence {
    Fencing fencing;
    /// When every lease has expired. It is `kNever` until all confirmations have arrived.
    Time ends = kNever;
  };

  /// A long queue is handed on in steps of this many jobs, so that heartbeats go out in between.
  static constexpr std::size_t kReissuedAtOnce = 100;

  /// Does one such step, and returns whether it was the last.
  bool reissue(Fencing& fencing, Turn& turn);
  /// The same, and stores the progress or reports the end.
  bool continue_fence(Fencing& fencing, Turn& turn);

  Duration wait_;
  std::map<Leg, RoutedJob> copies_;
  std::map<MachineId, OpenFence> fences_;
  /// The last epoch that `on_epoch` has seen of each machine. Nothing is left to do if `ends` is
  /// `kNever`. It is not stored, because the next heartbeat repeats it.
  std::map<MachineId, OpenFence> missed_fences_;
};

}  // namespace takt
