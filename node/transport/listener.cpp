#include "node/transport/listener.h"

#include <sys/socket.h>

#include <algorithm>
#include <array>

#include "node/transport/channel.h"
#include "node/wire/protocol.h"

namespace takt {
namespace {

/// The parts of a ZAP request, as ZeroMQ's RFC 27 defines them.
enum ZapPart : std::uint8_t { zap_request_id = 1, zap_domain = 2, zap_mechanism = 5, zap_key = 6 };

/// ZeroMQ's own thread frees the port of a closed socket, a little later.
constexpr Duration kListenAgainAfter = kMillisecond * 20;

std::string domain_of(Service service) {
  return service == Service::desk ? "desk" : "letters";
}

}  // namespace

ZapAuthenticator::ZapAuthenticator(EventLoop& loop, const ClusterConfig& cluster)
    : cluster_(&cluster) {
  channel_ = std::make_shared<Channel>(loop, zmq::socket_type::rep, [this](Channel::Parts& parts) {
    const bool is_curve =
        parts.size() > zap_key && parts[zap_mechanism].to_string_view() == "CURVE";
    const std::string key = is_curve ? key_text(parts[zap_key].to_string_view()) : "";
    const bool is_desk = parts.at(zap_domain).to_string_view() == domain_of(Service::desk);
    const char* status = admits(is_desk ? Service::desk : Service::letters, key) ? "200" : "400";
    // The key comes back with each of the peer's messages, as its User-Id.
    const std::array<std::string_view, 5> reply{"1.0", parts[zap_request_id].to_string_view(),
                                                status, "", key};
    for (const std::string_view part : reply) {
      uninterrupted(
          [&] { return channel_->use().send(zmq::buffer(part), zmq::send_flags::sndmore); });
    }
    channel_->send({}, "");
  });
  channel_->bind("inproc://zeromq.zap.01");
}

bool ZapAuthenticator::admits(Service service, std::string_view key) const {
  if (service == Service::desk) return std::ranges::count(cluster_->clients, key) > 0;
  return std::ranges::any_of(cluster_->peers,
                             [&](const auto& listed) { return listed.second.key == key; });
}

Listener::Listener(EventLoop& loop, const ZapAuthenticator& authenticator, Service service,
                   std::string endpoint, KeyPair keys, RefusalCounter& refusals, Handler handler)
    : loop_(&loop),
      authenticator_(&authenticator),
      service_(service),
      endpoint_(std::move(endpoint)),
      keys_(std::move(keys)),
      refusals_(&refusals),
      handler_(std::move(handler)),
      retry_(loop, [this] { listen_again(); }) {
  listen();
}

void Listener::listen() {
  const bool routes = service_ == Service::desk;
  const auto channel = std::make_shared<Channel>(
      *loop_, routes ? zmq::socket_type::router : zmq::socket_type::pull,
      [this, routes](Channel::Parts& parts) {
        const char* key = zmq_msg_gets(parts.back().handle(), "User-Id");
        if (key == nullptr || parts.size() != (routes ? 2 : 1)) {
          refusals_->note("a message has several parts");
        } else {
          receive(key, routes ? parts.front().to_string_view() : "", parts.back().to_string_view());
        }
      });
  zmq::socket_t& socket = channel->socket();
  socket.set(zmq::sockopt::curve_server, true);
  socket.set(zmq::sockopt::curve_secretkey, keys_.secret_key);
  socket.set(zmq::sockopt::zap_domain, domain_of(service_));
  socket.set(zmq::sockopt::maxmsgsize, static_cast<std::int64_t>(kMaxFrameBytes));
  socket.set(zmq::sockopt::backlog, SOMAXCONN);
  // Without keep-alives, the connection of a peer that lost power would stay open forever.
  socket.set(zmq::sockopt::tcp_keepalive, 1);
  socket.set(zmq::sockopt::tcp_keepalive_idle, 10);
  socket.set(zmq::sockopt::tcp_keepalive_intvl, 5);
  channel->monitor(
      *loop_,
      ZMQ_EVENT_HANDSHAKE_FAILED_AUTH | ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL |
          ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL,
      [this](int event) {
        refusals_->note(event == ZMQ_EVENT_HANDSHAKE_FAILED_AUTH
                            ? "a caller's key is not listed"
                            : "a caller does not use CURVE with this process's key, or broke off");
      });
  channel->bind(endpoint_);
  channel_ = channel;
}

/// A connection outlives the listing of its key. For letters, the mesh checks each sender's key.
void Listener::receive(std::string_view key, std::string_view route, std::string_view frame) {
  if (service_ == Service::desk && !authenticator_->admits(service_, key)) {
    refusals_->note("a caller's key is no longer listed");
  } else {
    handler_({key, route}, frame);
  }
}

void Listener::use_keys(const KeyPair& keys) {
  if (std::exchange(keys_, keys) == keys) return;
  channel_.reset();
  retry_.fire_by(link_time() + kListenAgainAfter);
}

void Listener::listen_again() {
  try {
    listen();
  } catch (const std::runtime_error&) {
    retry_.fire_by(link_time() + kListenAgainAfter);
  }
}

void Listener::reply(std::string_view route, std::string_view frame) {
  if (channel_) channel_->send(route, frame);
}

}  // namespace takt
