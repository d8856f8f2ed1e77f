#include "launch/blocked_signals.h"

#include <stdexcept>

namespace takt {

BlockedSignals::BlockedSignals() {
  sigemptyset(&held_);
  sigaddset(&held_, SIGINT);
  sigaddset(&held_, SIGTERM);
  // A held signal is noticed even if it is ignored, which would defeat nohup.
  struct sigaction hangup{};
  sigaction(SIGHUP, nullptr, &hangup);
  if (hangup.sa_handler != SIG_IGN) sigaddset(&held_, SIGHUP);
  pthread_sigmask(SIG_BLOCK, &held_, &before_);
}

BlockedSignals::~BlockedSignals() {
  pthread_sigmask(SIG_SETMASK, &before_, nullptr);
}

bool BlockedSignals::take() const {
  const timespec at_once{};
  return sigtimedwait(&held_, nullptr, &at_once) > 0;
}

void BlockedSignals::check() const {
  sigset_t pending;
  sigpending(&pending);
  sigandset(&pending, &pending, &held_);
  if (sigisemptyset(&pending) == 0) throw std::runtime_error("the run was interrupted");
}

}  // namespace takt
