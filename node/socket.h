#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "node/event_loop.h"

namespace takt {

class Channel;

/// A ZeroMQ socket on an event loop, for messages of one frame of at most `kLargestFrame` bytes.
///
/// No call blocks. Handlers run from the loop, never from within a call, and may send or throw, but
/// not destroy the socket. Closing it discards what is unsent. Failures throw.
/// ZeroMQ's own heartbeats stay off, since they can abort the process when a queue is full.
class Socket {
 public:
  enum class Kind : std::uint8_t { router, dealer };

  /// What became of a connection. ZeroMQ tries again by itself, except after a protocol error such
  /// as an oversized frame: so make a new socket if a peer stays silent.
  enum class Trouble : std::uint8_t { refused, lost };

  struct Options {
    Kind kind = Kind::dealer;
    /// A dealer's name at the router, where it takes over from an earlier one of that name. It is
    /// self-declared, and proves nothing. If it is empty, the router makes one up.
    std::string routing_id;
    /// For peers that wait for each other: queues have no limit, nor has the time for a handshake.
    bool lock_step = false;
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

  /// Queues a frame, which is no promise of delivery. It is false if the queue is full, or if a
  /// router has no such peer. A dealer ignores `peer`.
  [[nodiscard]] bool send(std::string_view peer, std::string_view frame);

  /// How many messages were dropped for having more than one frame.
  std::uint64_t malformed() const { return malformed_; }

 private:
  void watch(EventLoop& loop);

  Options options_;
  std::uint64_t malformed_ = 0;
  std::shared_ptr<Channel> channel_;
  std::shared_ptr<Channel> monitor_;
};

}  // namespace takt
