#include "node/transport/dialer.h"

#include <algorithm>
#include <utility>

#include "node/transport/channel.h"
#include "node/wire/protocol.h"

namespace takt {
namespace {

/// In milliseconds. The pause between attempts to connect doubles from the first to the second.
constexpr int kFirstRedial = 25;
constexpr int kLongestRedial = 200;
/// ZeroMQ stops trying after a refused key or a protocol error, so after this a socket is replaced.
constexpr Duration kLongestBlock = kSecond * 5;

}  // namespace

Dialer::Dialer(EventLoop& loop, ClusterConfig::Peer callee, KeyPair keys, Duration life,
               Handler on_reply)
    : loop_(&loop),
      callee_(std::move(callee)),
      keys_(std::move(keys)),
      life_(life),
      on_reply_(std::move(on_reply)) {
  dial();
}

void Dialer::dial() {
  channel_ = std::make_shared<Channel>(
      *loop_, on_reply_ ? zmq::socket_type::dealer : zmq::socket_type::push,
      [this](Channel::Parts& parts) { on_reply_(parts.back().to_string_view()); },
      [this] { return flush(); });
  zmq::socket_t& socket = channel_->socket();
  socket.set(zmq::sockopt::curve_serverkey, callee_.key);
  socket.set(zmq::sockopt::curve_publickey, keys_.public_key);
  socket.set(zmq::sockopt::curve_secretkey, keys_.secret_key);
  socket.set(zmq::sockopt::maxmsgsize, static_cast<std::int64_t>(kLargestFrame));
  socket.set(zmq::sockopt::immediate, true);  // or ZeroMQ would keep frames through any outage
  socket.set(zmq::sockopt::reconnect_ivl, kFirstRedial);
  socket.set(zmq::sockopt::reconnect_ivl_max, kLongestRedial);
  // TCP's own retry intervals grow to minutes, and a peer that loses power closes no connection.
  const auto life = static_cast<int>(life_ / kMillisecond);
  socket.set(zmq::sockopt::connect_timeout, life);
  socket.set(zmq::sockopt::tcp_maxrt, life);
  channel_->connect(callee_.endpoint);
}

void Dialer::send(std::string frame) {
  const Time now = link_time();
  if (now - blocked_since_ > std::max(kLongestBlock, life_ * 2)) {
    blocked_since_ = kNever;
    dial();
  }
  blocked_since_ = std::min(blocked_since_, now);
  drop_stale(now);
  waiting_.push_back({now, std::move(frame)});
  channel_->use();
}

void Dialer::drop_stale(Time now) {
  while (!waiting_.empty() && now - waiting_.front().since > life_) waiting_.pop_front();
}

bool Dialer::flush() {
  blocked_since_ = kNever;
  drop_stale(link_time());
  if (waiting_.empty()) return false;
  while (!waiting_.empty() && channel_->send({}, waiting_.front().frame)) waiting_.pop_front();
  return true;
}

}  // namespace takt
