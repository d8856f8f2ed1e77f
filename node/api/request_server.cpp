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
  ask(request.body, [this, return_route = std::string(route), token = request.token](
                        const Answer& answer) { send_reply(return_route, token, answer); });
}

void RequestServer::ask(std::shared_ptr<const RequestBody> body, AnswerCallback callback) {
  waiting_[++last_token_] = std::move(callback);
  handler_({last_token_, std::move(body)});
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
