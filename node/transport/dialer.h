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

/// An encrypted connection to one `Listener`, which mends itself. A frame goes soon or never, so
/// whoever needs it to arrive must send it again.
class Dialer {
 public:
  using Handler = std::function<void(std::string_view frame)>;

  /// `life` is how long a frame may wait here, and again on a connection that has gone quiet. With
  /// a handler for replies it calls a desk. The loop must outlive it.
  Dialer(EventLoop& loop, ClusterConfig::Peer callee, KeyPair keys, Duration life,
         Handler on_reply = {});

  /// It never blocks.
  void send(std::string frame);

 private:
  struct Waiting {
    Time since;
    std::string frame;
  };

  void dial();
  void drop_stale(Time now);
  bool flush();

  EventLoop* loop_;
  ClusterConfig::Peer callee_;
  KeyPair keys_;
  Duration life_;
  Handler on_reply_;
  std::deque<Waiting> waiting_;
  Time blocked_since_ = kNever;
  std::shared_ptr<Channel> channel_;
};

}  // namespace takt
