#include "node/api/request_server.h"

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
    write_back(route, request.token, {error.what()});
    return;
  }
  ask(request.petition, [this, back = std::string(route), token = request.token](
                            const Answer& answer) { write_back(back, token, answer); });
}

void Counter::ask(std::shared_ptr<const Petition> petition, Asker asker) {
  waiting_[++last_token_] = std::move(asker);
  handler_({last_token_, std::move(petition)});
}

void Counter::answer(const Reply& reply) {
  if (const auto asker = waiting_.extract(reply.token)) asker.mapped()(*reply.answer);
}

void Counter::put_off(const std::string& reason) {
  for (const auto& [token, asker] : std::exchange(waiting_, {})) asker({reason, true});
}

void Counter::write_back(std::string_view route, std::uint64_t token, const Answer& answer) {
  const auto frame = [&](const Answer& said) {
    return services_.codec->encode_reply({token, std::make_shared<Answer>(said)});
  };
  try {
    listener_.reply(route, frame(answer));
  } catch (const WireError& error) {
    listener_.reply(route, frame({error.what()}));
  }
}

}  // namespace takt
