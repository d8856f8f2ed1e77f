#pragma once

#include <functional>
#include <map>
#include <string>

#include "node/transport/dialer.h"
#include "node/transport/listener.h"
#include "node/wire/codec.h"

namespace takt {

/// One process's place among the parties of a shop. Letters go straight to their receivers, and may
/// be lost. One is heard only if it came with the key that the roster gives for its sender.
class Mesh {
 public:
  struct Services {
    EventLoop* loop;
    const ClusterConfig* cluster;
    const ZapAuthenticator* authenticator;
    Codec* codec;
    RefusalCounter* refusals;
  };
  /// `arrived` is the link time before it was decoded.
  using Handler = std::function<void(Letter& letter, Time arrived)>;

  /// It listens for the parties that have these keys. The services must outlive it.
  Mesh(const Services& services, KeyPair keys, const LinkTiming& timing, Handler handler);

  /// One for a party that the roster lacks is dropped.
  void send(const Letter& letter);

 private:
  const ClusterConfig::Peer* find(Address party) const;
  Dialer* dialer_for(Address party);
  void on_frame(std::string_view key, std::string_view frame);

  Services services_;
  KeyPair keys_;
  Duration life_;
  Handler handler_;
  std::map<std::string, Dialer> dialers_;  ///< by endpoint
  std::map<std::string, Listener> listeners_;
};

}  // namespace takt
