#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "node/system/event_loop.h"

namespace takt {

class Channel;

/// An unencrypted ZeroMQ socket on an event loop, for the lockstep protocol. Each message is one
/// frame of at most `kMaxFrameBytes` bytes. The peers wait for each other, so there is no limit on
/// the queues or on the time for a handshake.
///
/// The loop must outlive the socket, and only the loop's thread may use it. No call blocks.
/// Handlers run from the loop, and never from within a call. They may send or throw, but must not
/// destroy the socket. Destroying it discards unsent frames. `bind` and `connect` throw
/// `std::runtime_error`.
class Socket {
 public:
  enum class Kind : std::uint8_t { router, dealer };

  /// How a connection failed. ZeroMQ reconnects by itself, except after a protocol error such as an
  /// oversized frame. So make a new socket if a peer stays silent.
  enum class Failure : std::uint8_t { refused, lost };

  struct Options {
    Kind kind = Kind::dealer;
    /// `peer` is the sender's routing id at a router, and empty at a dealer. Both views are valid
    /// only during the call.
    std::function<void(std::string_view peer, std::string_view frame)> on_frame;
    /// Optional. It is called for each failed attempt to connect, and for each connection that
    /// ends.
    std::function<void(Failure)> on_failure;
  };

  Socket(EventLoop& loop, Options options);
  Socket(const Socket&) = delete;
  Socket& operator=(const Socket&) = delete;
  ~Socket();

  /// Over ipc, only processes of this user are admitted. It returns the endpoint, with any `*`
  /// filled in.
  std::string bind(const std::string& endpoint);
  void connect(const std::string& endpoint);

  /// Queues a frame, which does not guarantee its delivery. It returns false if the connection has
  /// ended permanently. A dealer ignores `peer`.
  [[nodiscard]] bool send(std::string_view peer, std::string_view frame);

  /// How many messages were dropped for having more than one frame.
  std::uint64_t malformed() const { return malformed_; }

 private:
  Options options_;
  std::uint64_t malformed_ = 0;
  std::shared_ptr<Channel> channel_;
};

}  // namespace takt
