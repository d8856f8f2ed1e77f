#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>

#include "node/transport/mesh.h"

namespace takt {

/// Receives clients' requests at the coordinator's desk endpoint. It gives each request a unique
/// token, passes it to a handler, and routes the reply with that token back to the client. A frame
/// that cannot be decoded is answered with the reason.
///
/// Only the loop's thread may use it.
class RequestServer {
 public:
  /// The services must outlive it. It throws `std::runtime_error` if it cannot listen.
  RequestServer(const Mesh::Services& services, const KeyPair& keys,
                std::function<void(const Request&)> handler);

  using AnswerCallback = std::function<void(const Answer&)>;
  /// Submits a request for a client in this process. The callback is called once, from the loop.
  void ask(std::shared_ptr<const RequestBody> body, AnswerCallback callback, std::string user = {});
  /// Runs `work` later, from the loop. A callback must use this to ask again, because it is called
  /// while the coordinator is sending its replies.
  void defer(std::function<void()> work) const { services_.loop->post(std::move(work)); }

  /// Delivers a reply to the client that waits for its token. If none does, the reply is dropped.
  void answer(const Reply& reply);
  /// Refuses every pending request with `reason`, and with `try_later` set.
  void refuse_pending(const std::string& reason);

  void use_keys(const KeyPair& keys) { listener_.use_keys(keys); }

 private:
  void on_frame(std::string_view route, std::string_view frame);
  void send_reply(std::string_view route, std::uint64_t token, const Answer& answer);

  Mesh::Services services_;
  std::function<void(const Request&)> handler_;
  std::uint64_t last_token_ = 0;
  std::map<std::uint64_t, AnswerCallback> waiting_;
  /// The routes that wait for the answer to each frame. A client repeats its frame until it has an
  /// answer, perhaps on a new connection, and a slow request must not be carried out each time.
  std::map<std::string, std::set<std::string>, std::less<>> pending_frames_;
  Listener listener_;
};

}  // namespace takt
