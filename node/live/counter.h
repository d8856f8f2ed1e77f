#pragma once

#include <functional>
#include <map>
#include <string>

#include "node/live/mesh.h"

namespace takt {

/// The coordinator's side of the desk. It gives every client's request a token of its own, and
/// sends each reply back the way that its request came. A frame that it cannot take is answered
/// with the reason.
class Counter {
 public:
  /// The services must outlive it.
  Counter(const Mesh::Services& services, const KeyPair& keys,
          std::function<void(const Request&)> handler);

  void answer(const Reply& reply);
  /// Answers every open request with this, to be tried later.
  void put_off(const std::string& reason);

 private:
  struct Client {
    std::string route;
    std::uint64_t token = 0;
  };

  void hear(std::string_view route, std::string_view frame);
  void refuse(const Client& client, const std::string& reason, bool try_later);

  Mesh::Services services_;
  std::function<void(const Request&)> handler_;
  std::uint64_t last_token_ = 0;
  std::map<std::uint64_t, Client> waiting_;
  Listener listener_;
};

}  // namespace takt
