#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "node/system/event_loop.h"
#include "node/transport/cluster_config.h"
#include "node/transport/keys.h"

namespace takt {

class Channel;

/// An encrypted connection to one `Listener`, which reconnects by itself. A frame is sent soon or
/// dropped, so a caller that needs it to arrive must repeat it. Only the loop's thread may use it.
class Dialer {
 public:
  /// The view is valid only during the call.
  using Handler = std::function<void(std::string_view frame)>;

  /// `time_to_live` limits how long a frame waits in the queue. It also limits how long TCP tries
  /// to deliver it. With `on_reply`, the dialer connects to a desk endpoint, and otherwise to a
  /// peer's endpoint for messages. The loop must outlive it. It throws `std::runtime_error` if the
  /// endpoint is malformed.
  Dialer(EventLoop& loop, ClusterConfig::Peer remote, KeyPair keys, Duration time_to_live,
         Handler on_reply = {});

  /// Queues a frame. It never blocks.
  void send(std::string frame);
  /// If a key is new, it closes the connection and connects again.
  void use_keys(const std::string& remote_key, const KeyPair& keys);

 private:
  struct Waiting {
    Time since;
    std::string frame;
  };

  void dial();
  void drop_stale(Time now);
  bool flush();

  EventLoop* loop_;
  ClusterConfig::Peer remote_;
  KeyPair keys_;
  Duration time_to_live_;
  Handler on_reply_;
  std::deque<Waiting> waiting_;
  Time blocked_since_ = kNever;
  std::shared_ptr<Channel> channel_;
};

}  // namespace takt
