#pragma once

#include <functional>
#include <memory>
#include <set>
#include <string>
#include <string_view>

#include "node/system/event_loop.h"
#include "node/transport/cluster_config.h"
#include "node/transport/keys.h"
#include "node/transport/refusals.h"

namespace takt {

class Channel;

/// Which of a party's sockets a peer has come to.
enum class Service : std::uint8_t { letters, desk };

/// Answers ZeroMQ's question whether a key may connect. Without one, CURVE admits anyone. A loop
/// has at most one, made before its listeners.
class ZapAuthenticator {
 public:
  /// It admits the parties to letters, and the clients to the desk.
  ZapAuthenticator(EventLoop& loop, const ClusterConfig& cluster);

 private:
  std::set<std::pair<std::string, std::string>> admitted_;  ///< ZAP domain and key
  std::shared_ptr<Channel> channel_;
};

/// An encrypted socket that admitted keys connect to: PULL for letters, ROUTER for the desk.
/// Handlers run from the loop. It counts failed handshakes, and messages of several parts.
class Listener {
 public:
  struct Caller {
    std::string_view key;    ///< which the handshake has proved
    std::string_view route;  ///< at the desk, for a reply
  };
  /// The views end with the call.
  using Handler = std::function<void(Caller, std::string_view frame)>;

  /// `refusals` must outlive it. It throws `std::runtime_error` if it cannot listen.
  Listener(EventLoop& loop, const ZapAuthenticator& authenticator, Service service,
           const std::string& endpoint, const KeyPair& keys, RefusalCounter& refusals,
           Handler handler);

  /// It is dropped if the caller has gone, or does not read.
  void reply(std::string_view route, std::string_view frame);

 private:
  std::shared_ptr<Channel> channel_;
};

}  // namespace takt
