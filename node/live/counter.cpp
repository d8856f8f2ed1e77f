#include "node/live/counter.h"

#include <utility>

namespace takt {

Counter::Counter(const Mesh::Services& services, const KeyPair& keys,
                 std::function<void(const Request&)> handler)
    : services_(services),
      handler_(std::move(handler)),
      listener_(*services.loop, *services.gatekeeper, Door::desk, services.roster->desk, keys,
                *services.refusals, [this](Listener::Caller caller, std::string_view frame) {
                  hear(caller.route, frame);
                }) {}

void Counter::hear(std::string_view route, std::string_view frame) {
  Request request;
  try {
    if (frame.size() > kLargestRequest)
      throw WireError(fmt::format("a request has over {} bytes", kLargestRequest));
    services_.codec->decode_request(frame, request);
  } catch (const WireError& error) {
    services_.refusals->note(error.what());
    refuse({std::string(route), request.token}, error.what(), false);
    return;
  }
  waiting_[++last_token_] = {std::string(route), request.token};
  handler_({last_token_, request.petition});
}

void Counter::answer(const Reply& reply) {
  const auto waiting = waiting_.extract(reply.token);
  if (!waiting) return;
  const Client& client = waiting.mapped();
  try {
    listener_.reply(client.route, services_.codec->encode_reply({client.token, reply.answer}));
  } catch (const WireError& error) {
    refuse(client, error.what(), false);
  }
}

void Counter::put_off(const std::string& reason) {
  for (const auto& [token, client] : std::exchange(waiting_, {})) refuse(client, reason, true);
}

void Counter::refuse(const Client& client, const std::string& reason, bool try_later) {
  const Reply reply{client.token, std::make_shared<Answer>(Answer{reason, try_later})};
  listener_.reply(client.route, services_.codec->encode_reply(reply));
}

}  // namespace takt
