#include "node/transport/dialer.h"

#include <algorithm>
#include <utility>

#include "node/transport/channel.h"
#include "node/wire/protocol.h"

namespace takt {
namespace {

/// In milliseconds. The pause between attempts to connect doubles from the first to the second.
constexpr int kMinReconnectMillis = 25;
constexpr int kMaxReconnectMillis = 200;
/// ZeroMQ stops trying after a refused key or a protocol error, so after this a socket is replaced.
constexpr Duration kMaxBlockedTime = kSecond * 5;

}  // namespace

Dialer::Dialer(EventLoop& loop, ClusterConfig::Peer remote, KeyPair keys, Duration time_to_live,
               Handler on_reply)
    : loop_(&loop),
      remote_(std::move(remote)),
      keys_(std::move(keys)),
      time_to_live_(time_to_live),
      on_reply_(std::move(on_reply)) {
  dial();
}

void Dialer::dial() {
  channel_ = std::make_shared<Channel>(
      *loop_, on_reply_ ? zmq::socket_type::dealer : zmq::socket_type::push,
      [this](Channel::Parts& parts) { on_reply_(parts.back().to_string_view()); },
      [this] { return flush(); });
  zmq::socket_t& socket = channel_->socket();
  socket.set(zmq::sockopt::curve_serverkey, remote_.key);
  socket.set(zmq::sockopt::curve_publickey, keys_.public_key);
  socket.set(zmq::sockopt::curve_secretkey, keys_.secret_key);
  socket.set(zmq::sockopt::maxmsgsize, static_cast<std::int64_t>(kMaxFrameBytes));
  socket.set(zmq::sockopt::immediate, true);  // or ZeroMQ would keep frames through any outage
  socket.set(zmq::sockopt::reconnect_ivl, kMinReconnectMillis);
  socket.set(zmq::sockopt::reconnect_ivl_max, kMaxReconnectMillis);
  // TCP's own retry intervals grow to minutes, and a peer that loses power closes no connection.
  const auto time_to_live = static_cast<int>(time_to_live_ / kMillisecond);
  socket.set(zmq::sockopt::connect_timeout, time_to_live);
  socket.set(zmq::sockopt::tcp_maxrt, time_to_live);
  channel_->connect(remote_.endpoint);
}

void Dialer::send(std::string frame) {
  const Time now = link_time();
  if (now - blocked_since_ > std::max(kMaxBlockedTime, time_to_live_ * 2)) {
    blocked_since_ = kNever;
    dial();
  }
  blocked_since_ = std::min(blocked_since_, now);
  drop_stale(now);
  waiting_.push_back({now, std::move(frame)});
  channel_->use();
}

void Dialer::use_keys(const std::string& remote_key, const KeyPair& keys) {
  if (remote_.key == remote_key && keys_ == keys) return;
  remote_.key = remote_key;
  keys_ = keys;
  blocked_since_ = kNever;
  dial();
}

void Dialer::drop_stale(Time now) {
  while (!waiting_.empty() && now - waiting_.front().since > time_to_live_) waiting_.pop_front();
}

bool Dialer::flush() {
  blocked_since_ = kNever;
  drop_stale(link_time());
  if (waiting_.empty()) return false;
  while (!waiting_.empty() && channel_->send({}, waiting_.front().frame)) waiting_.pop_front();
  return true;
}

}  // namespace takt
