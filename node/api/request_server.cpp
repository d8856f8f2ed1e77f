#include "node/api/request_server.h"

#include <utility>

namespace takt {

RequestServer::RequestServer(const Mesh::Services& services, const KeyPair& keys,
                             std::function<void(const Request&)> handler)
    : services_(services),
      handler_(std::move(handler)),
      listener_(*services.loop, *services.authenticator, Service::desk, services.cluster->desk,
                keys, *services.refusals, [this](Listener::Caller caller, std::string_view frame) {
                  on_frame(caller.route, frame);
                }) {}

void RequestServer::on_frame(std::string_view route, std::string_view frame) {
  Request request;
  try {
    if (frame.size() > kMaxRequestBytes)
      throw WireError(fmt::format("a request has over {} bytes", kMaxRequestBytes));
    services_.codec->decode_request(frame, request);
  } catch (const WireError& error) {
    services_.refusals->note(error.what());
    send_reply(route, request.token, {error.what()});
    return;
  }
  const auto [pending, is_new] = pending_frames_.try_emplace(std::string(frame));
  pending->second.emplace(route);
  if (!is_new) return;
  ask(
      request.body,
      [this, pending, token = request.token](const Answer& answer) {
        const auto done = pending_frames_.extract(pending);
        for (const std::string& each : done.mapped()) send_reply(each, token, answer);
      },
      request.user);
}

void RequestServer::ask(std::shared_ptr<const RequestBody> body, AnswerCallback callback,
                        std::string user) {
  waiting_[++last_token_] = std::move(callback);
  handler_({last_token_, std::move(body), std::move(user)});
}

void RequestServer::answer(const Reply& reply) {
  if (const auto callback = waiting_.extract(reply.token)) callback.mapped()(*reply.answer);
}

void RequestServer::refuse_pending(const std::string& reason) {
  for (const auto& [token, callback] : std::exchange(waiting_, {})) callback({reason, true});
}

void RequestServer::send_reply(std::string_view route, std::uint64_t token, const Answer& answer) {
  const auto frame = [&](const Answer& contents) {
    return services_.codec->encode_reply({token, std::make_shared<Answer>(contents)});
  };
  try {
    listener_.reply(route, frame(answer));
  } catch (const WireError& error) {
    listener_.reply(route, frame({error.what()}));
  }
}

}  // namespace takt
