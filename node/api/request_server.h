#pragma once

#include <functional>
#include <map>
#include <string>

#include "node/transport/mesh.h"

namespace takt {

/// The coordinator's side of the desk. It gives every client's request a token of its own, and
/// sends each reply back the way that its request came. A frame that it cannot take is answered
/// with the reason.
class RequestServer {
 public:
  /// The services must outlive it.
  RequestServer(const Mesh::Services& services, const KeyPair& keys,
                std::function<void(const Request&)> handler);

  using Asker = std::function<void(const Answer&)>;
  /// For a client in this process. It is answered once, from the loop.
  void ask(std::shared_ptr<const RequestBody> body, Asker asker);

  void answer(const Reply& reply);
  /// Answers every open request with this, to be tried later.
  void put_off(const std::string& reason);

 private:
  void on_frame(std::string_view route, std::string_view frame);
  void write_back(std::string_view route, std::uint64_t token, const Answer& answer);

  Mesh::Services services_;
  std::function<void(const Request&)> handler_;
  std::uint64_t last_token_ = 0;
  std::map<std::uint64_t, Asker> waiting_;
  Listener listener_;
};

}  // namespace takt
