#include "node/socket.h"

#include <fmt/core.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cstring>
#include <stdexcept>
#include <utility>

#include "node/channel.h"
#include "node/protocol.h"
#include "shop/text.h"

namespace takt {
namespace {

void configure(zmq::socket_t& socket, Socket::Kind kind) {
  socket.set(zmq::sockopt::maxmsgsize, static_cast<std::int64_t>(kLargestFrame));
  socket.set(zmq::sockopt::backlog, SOMAXCONN);
  socket.set(zmq::sockopt::sndhwm, 0);
  socket.set(zmq::sockopt::rcvhwm, 0);
  socket.set(zmq::sockopt::handshake_ivl, 0);
  if (kind == Socket::Kind::router) socket.set(zmq::sockopt::router_mandatory, true);
  // An abstract ipc name has no file, and so no permissions to keep others out.
  const uid_t user = geteuid();
  if (zmq_setsockopt(socket.handle(), ZMQ_IPC_FILTER_UID, &user, sizeof user) != 0) {
    throw zmq::error_t();
  }
}

template <typename Call>
void attach(std::string_view verb, const std::string& endpoint, const Call& call) {
  try {
    uninterrupted(call);
  } catch (const zmq::error_t& error) {
    throw std::runtime_error(fmt::format("cannot {} {}: {}", verb, quote(endpoint), error.what()));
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
  if (options_.on_trouble) watch(loop);
}

Socket::~Socket() {
  // ZeroMQ's thread would block for ever on an event that nobody is left to read.
  if (monitor_) zmq_socket_monitor(channel_->socket().handle(), nullptr, 0);
}

void Socket::watch(EventLoop& loop) {
  monitor_ =
      std::make_shared<Channel>(loop, zmq::socket_type::pair, [this](const Channel::Parts& parts) {
        std::uint16_t event = 0;
        std::memcpy(&event, parts.front().data(), sizeof event);
        if (event == ZMQ_EVENT_DISCONNECTED) options_.on_trouble(Trouble::lost);
        if (event == ZMQ_EVENT_CLOSED && options_.kind == Kind::dealer) {
          options_.on_trouble(Trouble::refused);
        }
      });
  monitor_->socket().set(zmq::sockopt::rcvhwm, 0);
  // A closed socket gives up its name some time later, and no other has its descriptor until then.
  const std::string name =
      fmt::format("inproc://monitor-{}", channel_->socket().get(zmq::sockopt::fd));
  if (zmq_socket_monitor(channel_->socket().handle(), name.c_str(),
                         ZMQ_EVENT_DISCONNECTED | ZMQ_EVENT_CLOSED) != 0) {
    throw zmq::error_t();
  }
  attach("connect to", name, [&] { monitor_->use().connect(name); });
}

std::string Socket::bind(const std::string& endpoint) {
  attach("listen on", endpoint, [&] { channel_->use().bind(endpoint); });
  return channel_->socket().get(zmq::sockopt::last_endpoint);
}

void Socket::connect(const std::string& endpoint) {
  attach("connect to", endpoint, [&] { channel_->use().connect(endpoint); });
}

bool Socket::send(std::string_view peer, std::string_view frame) {
  const auto queue = [&](std::string_view part, zmq::send_flags flags) {
    return uninterrupted([&] {
      return channel_->use().send(zmq::buffer(part), flags | zmq::send_flags::dontwait).has_value();
    });
  };
  try {
    return (options_.kind == Kind::dealer || queue(peer, zmq::send_flags::sndmore)) &&
           queue(frame, zmq::send_flags::none);
  } catch (const zmq::error_t& error) {
    if (error.num() != EHOSTUNREACH) throw;
    return false;
  }
}

}  // namespace takt
