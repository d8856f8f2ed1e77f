#include "node/transport/socket.h"

#include <sys/socket.h>
#include <unistd.h>

#include <utility>

#include "node/transport/channel.h"
#include "node/wire/protocol.h"

namespace takt {
namespace {

void configure(zmq::socket_t& socket, Socket::Kind kind) {
  socket.set(zmq::sockopt::maxmsgsize, static_cast<std::int64_t>(kMaxFrameBytes));
  socket.set(zmq::sockopt::backlog, SOMAXCONN);
  socket.set(zmq::sockopt::sndhwm, 0);
  socket.set(zmq::sockopt::rcvhwm, 0);
  socket.set(zmq::sockopt::handshake_ivl, 0);
  if (kind == Socket::Kind::router) socket.set(zmq::sockopt::router_mandatory, true);
  // An abstract ipc name has no file, so file permissions cannot keep other users out.
  const uid_t user = geteuid();
  if (zmq_setsockopt(socket.handle(), ZMQ_IPC_FILTER_UID, &user, sizeof user) != 0) {
    throw zmq::error_t();
  }
}

}  // namespace

Socket::Socket(EventLoop& loop, Options options) : options_(std::move(options)) {
  const bool router = options_.kind == Kind::router;
  channel_ =
      std::make_shared<Channel>(loop, router ? zmq::socket_type::router : zmq::socket_type::dealer,
                                [this, router](const Channel::Parts& parts) {
                                  if (parts.size() != (router ? 2 : 1)) {
                                    ++malformed_;
                                    return;
                                  }
                                  options_.on_frame(router ? parts.front().to_string_view() : "",
                                                    parts.back().to_string_view());
                                });
  configure(channel_->socket(), options_.kind);
  if (!options_.on_failure) return;
  channel_->monitor(loop, ZMQ_EVENT_DISCONNECTED | ZMQ_EVENT_CLOSED, [this, router](int event) {
    if (event == ZMQ_EVENT_DISCONNECTED) options_.on_failure(Failure::lost);
    if (event == ZMQ_EVENT_CLOSED && !router) options_.on_failure(Failure::refused);
  });
}

Socket::~Socket() = default;

std::string Socket::bind(const std::string& endpoint) {
  channel_->bind(endpoint);
  return channel_->socket().get(zmq::sockopt::last_endpoint);
}

void Socket::connect(const std::string& endpoint) {
  channel_->connect(endpoint);
}

bool Socket::send(std::string_view peer, std::string_view frame) {
  return channel_->send(options_.kind == Kind::router ? peer : "", frame);
}

}  // namespace takt
