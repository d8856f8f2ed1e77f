#pragma once

#include <csignal>

namespace takt {

/// Holds back the signals that ask a program to stop, so that it can clear up first. One that came
/// meanwhile takes effect when this is destroyed, which must be on the same thread.
class BlockedSignals {
 public:
  BlockedSignals();
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals();

  /// Throws `std::runtime_error` if one has come.
  void throw_if_pending() const;
  /// Whether one has come. It then has no other effect.
  bool consume() const;

 private:
  sigset_t blocked_{};
  sigset_t previous_mask_{};
};

}  // namespace takt
