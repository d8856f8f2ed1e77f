#pragma once

#include <functional>
#include <map>
#include <string>

#include "node/system/trace_log.h"
#include "node/transport/dialer.h"
#include "node/transport/listener.h"
#include "node/wire/codec.h"

namespace takt {

/// The connections between one process and the other peers of a live shop. Messages go directly to
/// their receivers, and may be lost. A message is accepted only if its connection has the key that
/// the cluster configuration lists for its sender. Others are counted as refusals.
///
/// A message for an agent with a standby goes to both of its processes, each on a connection of its
/// own. So no sender has to learn of a takeover, and a frozen process delays nothing.
///
/// The handler runs from the loop, and only the loop's thread may use the mesh.
class Mesh {
 public:
  struct Services {
    EventLoop* loop;
    const ClusterConfig* cluster;
    const ZapAuthenticator* authenticator;
    Codec* codec;
    RefusalCounter* refusals;
  };
  /// `arrived` is the link time at which the message was received, before it was decoded.
  using Handler = std::function<void(Letter& letter, Time arrived)>;

  /// It listens on the endpoint of every peer whose key is the public one of `keys`. The services
  /// must outlive it. It throws `std::runtime_error` if it cannot listen.
  Mesh(const Services& services, KeyPair keys, const LinkTiming& timing, Handler handler);

  /// It never blocks. A message to an address that is not in the cluster configuration is dropped
  /// and counted.
  /// It throws `WireError` if the message cannot be encoded.
  void send(const Letter& letter);

  /// From now on, it logs each message between agents. The log must outlive the mesh.
  void trace_to(TraceLog& log) { trace_log_ = &log; }

  /// Sends it to the coordinator, and to its standby.
  void send(const CopyStatus& status);
  /// Sets the handler for the statuses that processes send about their own agents.
  void on_copy_status(std::function<void(CopyStatus)> handler) { on_status_ = std::move(handler); }

  /// Call it when a key in the cluster configuration has changed, with this process's present keys.
  /// It replaces the connections that it has made with an old key, and keeps the others.
  void use_keys(const KeyPair& keys);

 private:
  const ClusterConfig::Peer* find(Address peer) const;
  void send_frame(const std::string& address, std::string frame);
  bool take_copy_status(std::string_view key, std::string_view frame);
  void on_frame(std::string_view key, std::string_view frame);

  Services services_;
  KeyPair keys_;
  Duration time_to_live_;
  Handler handler_;
  TraceLog* trace_log_ = nullptr;
  std::function<void(CopyStatus)> on_status_;
  /// Both maps are keyed by endpoint.
  std::map<std::string, Dialer> dialers_;
  std::map<std::string, Listener> listeners_;
};

}  // namespace takt
