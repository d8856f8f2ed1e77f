#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "node/system/event_loop.h"

namespace takt {

class Channel;

/// A ZeroMQ socket on an event loop, for messages of one frame of at most `kLargestFrame` bytes.
///
/// No call blocks. Handlers run from the loop, never from within a call, and may send or throw, but
/// not destroy the socket. Closing it discards what is unsent. Failures throw.
/// It is for peers that wait for each other: queues have no limit, nor has the time for a
/// handshake.
class Socket {
 public:
  enum class Kind : std::uint8_t { router, dealer };

  /// What became of a connection. ZeroMQ tries again by itself, except after a protocol error such
  /// as an oversized frame: so make a new socket if a peer stays silent.
  enum class Trouble : std::uint8_t { refused, lost };

  struct Options {
    Kind kind = Kind::dealer;
    /// `peer` is the sender's routing id at a router, and empty at a dealer. Both views end with
    /// the call.
    std::function<void(std::string_view peer, std::string_view frame)> on_frame;
    /// Optional. It is told of each failed attempt to connect, and of each connection that ends.
    std::function<void(Trouble)> on_trouble;
  };

  Socket(EventLoop& loop, Options options);
  Socket(const Socket&) = delete;
  Socket& operator=(const Socket&) = delete;
  ~Socket();

  /// Over ipc, only processes of this user are admitted. It returns the endpoint, with any `*`
  /// filled in.
  std::string bind(const std::string& endpoint);
  void connect(const std::string& endpoint);

  /// Queues a frame, which is no promise of delivery. It is false if the peer is gone for good. A
  /// dealer ignores `peer`.
  [[nodiscard]] bool send(std::string_view peer, std::string_view frame);

  /// How many messages were dropped for having more than one frame.
  std::uint64_t malformed() const { return malformed_; }

 private:
  Options options_;
  std::uint64_t malformed_ = 0;
  std::shared_ptr<Channel> channel_;
};

}  // namespace takt
