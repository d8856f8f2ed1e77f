#pragma once

#include <fmt/core.h>

#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/basic_stream_descriptor.hpp>
#include <boost/asio/post.hpp>
#include <cerrno>
#include <cstring>
#include <functional>
#include <memory>
#include <utility>
#include <vector>
#include <zmq.hpp>

#include "node/system/event_loop.h"
#include "shop/text.h"

namespace takt {

/// Repeats a cppzmq call that a signal has interrupted.
template <typename Call>
auto uninterrupted(const Call& call) {
  while (true) {
    try {
      return call();
    } catch (const zmq::error_t& error) {
      if (error.num() != EINTR) throw;
    }
  }
}

/// Runs a ZeroMQ socket on an `EventLoop`, which must outlive it. Only the loop's thread may use
/// it. This header is slow to compile, so no other header includes it.
///
/// The socket's descriptor signals only that something has changed, and any call on the socket may
/// consume that signal. So the channel reads until nothing is left, both when the descriptor
/// becomes readable and after each `use`.
class Channel : public std::enable_shared_from_this<Channel> {
 public:
  using Parts = std::vector<zmq::message_t>;
  /// Called from the loop with each message. The parts are valid only during the call.
  using Receiver = std::function<void(Parts&)>;

  /// Called while the socket has room. If it has nothing to send, it must return false without
  /// touching the socket.
  using Sender = std::function<bool()>;

  /// A `shared_ptr` must own the channel. It starts to receive after its first `use`.
  Channel(EventLoop& loop, zmq::socket_type type, Receiver receiver, Sender sender = {})
      : socket_(loop.zeromq(), type),
        descriptor_(loop.asio(), socket_.get(zmq::sockopt::fd)),
        receiver_(std::move(receiver)),
        sender_(std::move(sender)) {
    socket_.set(zmq::sockopt::linger, 0);
  }
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel() {
    // Otherwise ZeroMQ's thread would block forever on an event that nobody reads.
    if (monitor_) zmq_socket_monitor(socket_.handle(), nullptr, 0);
    descriptor_.release();  // ZeroMQ closes it
  }

  /// Calls `handler` from the loop for each event in `events`, a mask of `ZMQ_EVENT_` flags.
  void monitor(EventLoop& loop, int events, std::function<void(int)> handler) {
    monitor_ = std::make_shared<Channel>(loop, zmq::socket_type::pair,
                                         [handler = std::move(handler)](Parts& parts) {
                                           std::uint16_t event = 0;
                                           std::memcpy(&event, parts.front().data(), sizeof event);
                                           handler(event);
                                         });
    monitor_->socket().set(zmq::sockopt::rcvhwm, 0);
    // A closed socket releases its monitor's name only some time later. Its descriptor is not
    // reused before then, so the descriptor makes the name unique.
    const std::string name = fmt::format("inproc://monitor-{}", socket_.get(zmq::sockopt::fd));
    if (zmq_socket_monitor(socket_.handle(), name.c_str(), events) != 0) throw zmq::error_t();
    monitor_->connect(name);
  }

  /// `bind` and `connect` throw `std::runtime_error` if ZeroMQ refuses the endpoint.
  void bind(const std::string& endpoint) {
    attach("listen on", endpoint, [&] { use().bind(endpoint); });
  }
  void connect(const std::string& endpoint) {
    attach("connect to", endpoint, [&] { use().connect(endpoint); });
  }

  /// Queues a message without blocking. `peer` is the routing id on a router, and otherwise empty.
  /// It returns false if the queue is full or there is no such peer.
  bool send(std::string_view peer, std::string_view frame) {
    const auto queue = [&](std::string_view part, zmq::send_flags flags) {
      return uninterrupted([&] {
        return use().send(zmq::buffer(part), flags | zmq::send_flags::dontwait).has_value();
      });
    };
    try {
      return (peer.empty() || queue(peer, zmq::send_flags::sndmore)) &&
             queue(frame, zmq::send_flags::none);
    } catch (const zmq::error_t& error) {
      if (error.num() != EHOSTUNREACH) throw;
      return false;
    }
  }

  /// Returns the socket, only for getting and setting options.
  zmq::socket_t& socket() { return socket_; }

  /// Returns the socket for any other call, and schedules the read that must follow such a call.
  zmq::socket_t& use() {
    if (!std::exchange(will_read_, true)) {
      boost::asio::post(descriptor_.get_executor(), [self = weak_from_this()] {
        if (const auto channel = self.lock()) channel->read();
      });
    }
    return socket_;
  }

 private:
  /// After this many messages, the channel lets the loop's other handlers run.
  static constexpr int kMaxMessagesPerRead = 64;

  template <typename Call>
  static void attach(std::string_view verb, const std::string& endpoint, const Call& call) {
    try {
      uninterrupted(call);
    } catch (const zmq::error_t& error) {
      throw std::runtime_error(
          fmt::format("cannot {} {}: {}", verb, quote(endpoint), error.what()));
    }
  }

  /// Sends or receives once. It returns false if there was nothing to do.
  bool step() {
    if (!sender_) return receive();
    const int events = uninterrupted([&] { return socket_.get(zmq::sockopt::events); });
    if ((events & ZMQ_POLLOUT) != 0 && sender_()) return true;
    if ((events & ZMQ_POLLIN) == 0) return false;
    receive();
    return true;
  }

  void read() {
    will_read_ = true;
    bool drained = false;
    try {
      for (int count = 0; count < kMaxMessagesPerRead && !drained; ++count) drained = !step();
    } catch (...) {
      read_later();
      throw;
    }
    if (drained) {
      wait();
    } else {
      read_later();
    }
  }

  void read_later() {
    will_read_ = false;
    use();
  }

  /// Returns false if no message is waiting. ZeroMQ has then processed all pending changes, as it
  /// does when asked for `ZMQ_EVENTS`, so it is safe to wait on the descriptor.
  bool receive() {
    parts_.clear();
    do {
      zmq::message_t& part = parts_.emplace_back();
      if (!uninterrupted([&] { return socket_.recv(part, zmq::recv_flags::dontwait); })) {
        return false;
      }
    } while (parts_.back().more());
    receiver_(parts_);
    return true;
  }

  void wait() {
    will_read_ = false;
    if (std::exchange(waiting_, true)) return;
    descriptor_.async_wait(Descriptor::wait_read,
                           [self = weak_from_this()](const boost::system::error_code& error) {
                             const auto channel = self.lock();
                             if (!channel) return;
                             if (error) throw boost::system::system_error(error);
                             channel->waiting_ = false;
                             if (!channel->will_read_) channel->read();
                           });
  }

  using Descriptor =
      boost::asio::posix::basic_stream_descriptor<boost::asio::io_context::executor_type>;

  zmq::socket_t socket_;
  Descriptor descriptor_;
  Receiver receiver_;
  Sender sender_;
  std::shared_ptr<Channel> monitor_;
  Parts parts_;
  /// Whether a read is posted or in progress.
  bool will_read_ = false;
  /// Whether a wait on the descriptor is pending.
  bool waiting_ = false;
};

}  // namespace takt
