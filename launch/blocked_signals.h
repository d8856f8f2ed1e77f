#pragma once

#include <csignal>

namespace takt {

/// Blocks SIGINT, SIGTERM and SIGHUP on the calling thread, so that the program can clean up before
/// it stops. A signal that is still pending takes effect when this object is destroyed. Create it
/// before other threads start, and use and destroy it on the same thread.
class BlockedSignals {
 public:
  BlockedSignals();
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals();

  /// Throws `std::runtime_error` if one of the signals has arrived. The signal stays pending.
  void throw_if_pending() const;
  /// Returns whether one of the signals has arrived, and removes it, so that it has no other
  /// effect.
  bool consume() const;

 private:
  sigset_t blocked_{};
  sigset_t previous_mask_{};
};

}  // namespace takt
