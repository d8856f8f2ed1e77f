#pragma once

#include <sched.h>

namespace takt {

/// Pins the calling thread to its current core until this object is destroyed, on the same thread.
/// Threads and processes that it starts meanwhile inherit that. Agents in lockstep mostly work one
/// at a time, and waking another core costs more than a turn. If the system refuses, nothing is
/// pinned.
class CoreAffinity {
 public:
  CoreAffinity() {
    const int core = sched_getcpu();
    if (core < 0 || sched_getaffinity(0, sizeof previous_cores_, &previous_cores_) != 0) return;
    cpu_set_t only{};
    CPU_SET(core, &only);
    is_pinned_ = sched_setaffinity(0, sizeof only, &only) == 0;
  }
  CoreAffinity(const CoreAffinity&) = delete;
  CoreAffinity& operator=(const CoreAffinity&) = delete;
  ~CoreAffinity() {
    if (is_pinned_) sched_setaffinity(0, sizeof previous_cores_, &previous_cores_);
  }

 private:
  cpu_set_t previous_cores_{};
  bool is_pinned_ = false;
};

}  // namespace takt
