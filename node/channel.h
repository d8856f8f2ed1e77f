#pragma once

#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/basic_stream_descriptor.hpp>
#include <boost/asio/post.hpp>
#include <cerrno>
#include <functional>
#include <memory>
#include <utility>
#include <vector>
#include <zmq.hpp>

#include "node/event_loop.h"

namespace takt {

/// Repeats a cppzmq call that a signal has cut short.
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

/// Joins a ZeroMQ socket to Asio, for `Socket` alone.
///
/// The socket's descriptor signals only that something has changed, and any call on the socket may
/// swallow that signal. So the channel reads until nothing is left, both when the descriptor stirs
/// and after each use.
class Channel : public std::enable_shared_from_this<Channel> {
 public:
  using Parts = std::vector<zmq::message_t>;
  using Receiver = std::function<void(const Parts&)>;

  /// It must be owned by a `shared_ptr`. It receives from its first `use` on.
  Channel(EventLoop& loop, zmq::socket_type type, Receiver receiver)
      : socket_(loop.zeromq(), type),
        descriptor_(loop.asio(), socket_.get(zmq::sockopt::fd)),
        receiver_(std::move(receiver)) {
    socket_.set(zmq::sockopt::linger, 0);
  }
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel() { descriptor_.release(); }  // ZeroMQ closes it

  /// For options only.
  zmq::socket_t& socket() { return socket_; }

  /// For any other call.
  zmq::socket_t& use() {
    if (!std::exchange(will_read_, true)) {
      boost::asio::post(descriptor_.get_executor(), [self = weak_from_this()] {
        if (const auto channel = self.lock()) channel->read();
      });
    }
    return socket_;
  }

 private:
  /// After this many messages, the loop's other work gets a turn.
  static constexpr int kLongestRun = 64;

  void read() {
    will_read_ = true;
    bool drained = false;
    try {
      for (int count = 0; count < kLongestRun && !drained; ++count) drained = !receive();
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

  /// A receive that fails has first taken in all pending changes, as asking for `ZMQ_EVENTS` does.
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
  Parts parts_;
  bool will_read_ = false;  ///< a read is posted, or under way
  bool waiting_ = false;    ///< for the descriptor
};

}  // namespace takt
