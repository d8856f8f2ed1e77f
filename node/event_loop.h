#pragma once

#include <chrono>
#include <functional>
#include <memory>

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

  boost::asio::io_context& asio();
  zmq::context_t& zeromq();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace takt
