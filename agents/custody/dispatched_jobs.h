#pragma once

#include <map>
#include <memory>

#include "agents/agent.h"
#include "agents/settings.h"

namespace takt {

/// A stage's copies of the jobs that it has given to machines, and its part in a fence.
///
/// Whoever accepts a job from a machine says so, and says later on the same link that it has raised
/// the machine's epoch. So once every witness has said that, the copies that remain are exactly the
/// jobs that no one else has or will ever accept.
class DispatchedJobs {
 public:
  explicit DispatchedJobs(const LinkTiming& timing) : wait_(timing.fence_wait()) {}

  void recall(const RoutedJob& routed) { copies_[routed.job->leg()] = routed; }
  void recall(const Fencing& fencing) { fences_[fencing.machine].fencing = fencing; }

  void add(RoutedJob routed, Turn& turn);
  void on_starting(const Starting& starting, Turn& turn);
  void on_arrived(const Arrived& arrived, Turn& turn);
  /// From one witness.
  void on_fence(const Fence& fence, Turn& turn);

  /// Ends the fences that are due: a job that may have started goes to the coordinator, and any
  /// other to this stage anew. Returns when it must next be called, or `kNever`.
  Time finish_due_fences(Turn& turn);

 private:
  struct OpenFence {
    Fencing fencing;
    Time ends = kNever;  ///< once every witness is heard, and every permit has run out
  };

  void reissue(const Fencing& fencing, Turn& turn);

  Duration wait_;
  std::map<Leg, RoutedJob> copies_;
  std::map<MachineId, OpenFence> fences_;
};

}  // namespace takt
