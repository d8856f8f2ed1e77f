#include "launch/blocked_signals.h"

#include <stdexcept>

namespace takt {

BlockedSignals::BlockedSignals() {
  sigemptyset(&blocked_);
  sigaddset(&blocked_, SIGINT);
  sigaddset(&blocked_, SIGTERM);
  // A blocked signal becomes pending even if it is ignored, which would defeat nohup.
  struct sigaction hangup{};
  sigaction(SIGHUP, nullptr, &hangup);
  if (hangup.sa_handler != SIG_IGN) sigaddset(&blocked_, SIGHUP);
  pthread_sigmask(SIG_BLOCK, &blocked_, &previous_mask_);
}

BlockedSignals::~BlockedSignals() {
  pthread_sigmask(SIG_SETMASK, &previous_mask_, nullptr);
}

bool BlockedSignals::consume() const {
  const timespec no_wait{};
  return sigtimedwait(&blocked_, nullptr, &no_wait) > 0;
}

void BlockedSignals::throw_if_pending() const {
  sigset_t pending;
  sigpending(&pending);
  sigandset(&pending, &pending, &blocked_);
  if (sigisemptyset(&pending) == 0) throw std::runtime_error("the run was interrupted");
}

}  // namespace takt
