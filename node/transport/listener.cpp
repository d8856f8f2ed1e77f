#include "node/transport/listener.h"

#include <sys/socket.h>

#include <array>

#include "node/transport/channel.h"
#include "node/wire/protocol.h"

namespace takt {
namespace {

/// The parts of a ZAP request, as ZeroMQ's RFC 27 defines them.
enum ZapPart : std::uint8_t { zap_request_id = 1, zap_domain = 2, zap_mechanism = 5, zap_key = 6 };

std::string domain_of(Service service) {
  return service == Service::desk ? "desk" : "letters";
}

}  // namespace

ZapAuthenticator::ZapAuthenticator(EventLoop& loop, const ClusterConfig& cluster) {
  for (const auto& [address, peer] : cluster.peers)
    admitted_.emplace(domain_of(Service::letters), peer.key);
  for (const std::string& key : cluster.clients) admitted_.emplace(domain_of(Service::desk), key);

  channel_ = std::make_shared<Channel>(loop, zmq::socket_type::rep, [this](Channel::Parts& parts) {
    const bool is_curve =
        parts.size() > zap_key && parts[zap_mechanism].to_string_view() == "CURVE";
    const std::string key = is_curve ? key_text(parts[zap_key].to_string_view()) : "";
    const char* status =
        admitted_.contains({parts.at(zap_domain).to_string(), key}) ? "200" : "400";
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

Listener::Listener(EventLoop& loop, const ZapAuthenticator& /*authenticator*/, Service service,
                   const std::string& endpoint, const KeyPair& keys, RefusalCounter& refusals,
                   Handler handler) {
  const bool routes = service == Service::desk;
  const auto receive = [routes, &refusals, handler = std::move(handler)](Channel::Parts& parts) {
    const char* key = zmq_msg_gets(parts.back().handle(), "User-Id");
    if (key == nullptr || parts.size() != (routes ? 2 : 1)) {
      refusals.note("a message has several parts");
    } else {
      handler({key, routes ? parts.front().to_string_view() : ""}, parts.back().to_string_view());
    }
  };
  channel_ = std::make_shared<Channel>(
      loop, routes ? zmq::socket_type::router : zmq::socket_type::pull, receive);
  zmq::socket_t& socket = channel_->socket();
  socket.set(zmq::sockopt::curve_server, true);
  socket.set(zmq::sockopt::curve_secretkey, keys.secret_key);
  socket.set(zmq::sockopt::zap_domain, domain_of(service));
  socket.set(zmq::sockopt::maxmsgsize, static_cast<std::int64_t>(kMaxFrameBytes));
  socket.set(zmq::sockopt::backlog, SOMAXCONN);
  // Without keep-alives, the connection of a peer that lost power would stay open forever.
  socket.set(zmq::sockopt::tcp_keepalive, 1);
  socket.set(zmq::sockopt::tcp_keepalive_idle, 10);
  socket.set(zmq::sockopt::tcp_keepalive_intvl, 5);
  channel_->monitor(
      loop,
      ZMQ_EVENT_HANDSHAKE_FAILED_AUTH | ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL |
          ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL,
      [&refusals](int event) {
        refusals.note(event == ZMQ_EVENT_HANDSHAKE_FAILED_AUTH
                          ? "a caller's key is not listed"
                          : "a caller does not use CURVE with this process's key, or broke off");
      });
  channel_->bind(endpoint);
}

void Listener::reply(std::string_view route, std::string_view frame) {
  channel_->send(route, frame);
}

}  // namespace takt
