#pragma once

#include <utility>

#include "agents/settings.h"

namespace takt {

/// Stops a `Start` that may be older than a fence.
///
/// A fence waits only `LinkTiming::fence_wait` for a start that is on its way. But a process can be
/// paused for any time, with a start in its memory or its sockets. So every process that passes a
/// start on asks this guard first. Dropping a start is safe, as the agent sends it again. All times
/// are in link time.
class StartGuard {
 public:
  /// The process is known to be running at `now`.
  StartGuard(const LinkTiming& timing, Time now)
      : max_delay_(timing.max_message_delay()),
        drain_time_(timing.resend),
        last_seen_running_(now) {}

  /// A process that receives starts calls this often. After a long gap, the guard stays closed a
  /// little longer, while the messages that piled up meanwhile are read.
  void note_running(Time now) {
    if (now - std::exchange(last_seen_running_, now) > max_delay_)
      closed_until_ = now + drain_time_;
  }

  bool allows_start(Time now) const {
    return now >= closed_until_ && now - last_seen_running_ <= max_delay_;
  }

 private:
  Duration max_delay_;
  Duration drain_time_;
  Time last_seen_running_;
  Time closed_until_;
};

}  // namespace takt
