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

/// An Asio loop and the ZeroMQ context of its sockets, which it must outlive. One thread uses both.
/// What a handler throws leaves by the call that ran it, and the loop can be run again.
class EventLoop {
 public:
  EventLoop();
  EventLoop(const EventLoop&) = delete;
  EventLoop& operator=(const EventLoop&) = delete;
  ~EventLoop();

  /// Runs handlers until `done`, which is asked before each.
  void run_until(const std::function<bool()>& done);
  /// Runs the handlers that are ready, and waits for none.
  void poll();
  /// Calls `tick` whenever the loop runs and `period` has passed since the last call.
  void every(std::chrono::milliseconds period, std::function<void()> tick);

  /// Calls `handler` from the loop, after those that are ready. Any thread may call this.
  void post(std::function<void()> handler);

  boost::asio::io_context& asio();
  zmq::context_t& zeromq();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// Link time: steady, whatever is done to the system's clock, and running on while the computer
/// sleeps. It is the same in every process until the computer restarts.
Time link_time();

/// Calls a handler from the loop at a link time. The loop must outlive it, and not run after it.
class Timer {
 public:
  Timer(EventLoop& loop, std::function<void()> handler);
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;
  ~Timer();

  /// It rings once, at or before the earliest time that it has been given since it last rang.
  void ring_by(Time at);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace takt
