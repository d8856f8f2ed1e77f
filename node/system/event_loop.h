#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "shop/time.h"

namespace boost::asio {
class io_context;  // NOLINT(readability-identifier-naming): the library names it
}
namespace zmq {
class context_t;  // NOLINT(readability-identifier-naming): the library names it
}

namespace takt {

/// An Asio event loop, with the ZeroMQ context for its sockets. It must outlive its sockets and
/// timers. Only one thread may use it, except for `post`.
///
/// An exception from a handler propagates out of the call that ran the handler. The loop can then
/// be run again.
class EventLoop {
 public:
  EventLoop();
  EventLoop(const EventLoop&) = delete;
  EventLoop& operator=(const EventLoop&) = delete;
  ~EventLoop();

  /// Runs handlers until `done` returns true, which is tested before each handler. Until then, the
  /// loop must always have a socket, a timer or a handler to wait for.
  void run_until(const std::function<bool()>& done);
  /// Runs the handlers that are ready, and waits for none.
  void poll();
  /// Calls `tick` from the loop, each time that `period` has passed since the last call.
  void every(std::chrono::milliseconds period, std::function<void()> tick);

  /// Calls `handler` from the loop, after those that are ready. Any thread may call this.
  void post(std::function<void()> handler);

  boost::asio::io_context& asio();
  zmq::context_t& zeromq();

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

/// Returns the link time. This clock is steady when the system clock is changed, and it continues
/// while the computer sleeps. All processes on a computer share it, until the computer restarts.
Time link_time();

/// Calls a handler from the loop at a given link time. The loop must outlive the timer, and must
/// not run after the timer is destroyed. Only the loop's thread may use it.
class Timer {
 public:
  Timer(EventLoop& loop, std::function<void()> handler);
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;
  ~Timer();

  /// Makes the timer fire at `at` or earlier. It fires once, for the earliest time that it was
  /// given since it last fired.
  void fire_by(Time at);

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace takt
