#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "node/system/event_loop.h"
#include "node/transport/cluster_config.h"
#include "node/transport/keys.h"
#include "node/transport/refusals.h"

// The receiving side of the encrypted connections in a live shop.
namespace takt {

class Channel;

/// What a listening socket is for: messages from agents and controllers, or requests from clients.
enum class Service : std::uint8_t { letters, desk };

/// Decides which public keys may connect, through the ZeroMQ Authentication Protocol (ZAP). Without
/// it, CURVE admits any key. A loop has at most one, which must be created before its listeners and
/// outlive them.
class ZapAuthenticator {
 public:
  /// `cluster` must outlive it, and a change of its keys takes effect at once.
  ZapAuthenticator(EventLoop& loop, const ClusterConfig& cluster);

  /// It admits the peers' keys to `Service::letters`, and the clients' keys to `Service::desk`.
  bool admits(Service service, std::string_view key) const;

 private:
  const ClusterConfig* cluster_;
  std::shared_ptr<Channel> channel_;
};

/// An encrypted socket to which admitted keys connect. It is a PULL socket for `Service::letters`,
/// and a ROUTER socket for `Service::desk`. It counts failed handshakes and messages of several
/// parts as refusals. The handler runs from the loop, and only the loop's thread may use the
/// listener.
class Listener {
 public:
  struct Caller {
    /// The public key that the handshake has authenticated.
    std::string_view key;
    /// The routing id to pass to `reply`. It is empty except at the desk.
    std::string_view route;
  };
  /// The views are valid only during the call.
  using Handler = std::function<void(Caller, std::string_view frame)>;

  /// The loop, the authenticator and `refusals` must outlive it, and the loop must not run after
  /// it is destroyed. It throws `std::runtime_error` if it cannot listen.
  Listener(EventLoop& loop, const ZapAuthenticator& authenticator, Service service,
           std::string endpoint, KeyPair keys, RefusalCounter& refusals, Handler handler);

  /// If the keys are new, it closes every connection and listens again with them.
  void use_keys(const KeyPair& keys);

  /// Sends a frame to a client of the desk. The frame is dropped if the client has disconnected, or
  /// if its queue is full.
  void reply(std::string_view route, std::string_view frame);

 private:
  void listen();
  void listen_again();
  void receive(std::string_view key, std::string_view route, std::string_view frame);

  EventLoop* loop_;
  const ZapAuthenticator* authenticator_;
  Service service_;
  std::string endpoint_;
  KeyPair keys_;
  RefusalCounter* refusals_;
  Handler handler_;
  Timer retry_;
  /// It is null from a change of keys until the port is free again.
  std::shared_ptr<Channel> channel_;
};

}  // namespace takt
