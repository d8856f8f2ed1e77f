#include "node/http/coordinator_api.h"

#include <utility>

namespace takt {

void CoordinatorApi::submit(RequestBody body, const ApiRequest& call,
                            RequestServer::AnswerCallback use) const {
  request_server_->ask(std::make_shared<RequestBody>(std::move(body)), std::move(use), call.user);
}

void CoordinatorApi::ask(RequestBody body, const ApiRequest& call, const Respond& respond,
                         std::function<HttpResponse(const Answer&)> write) const {
  const bool is_named_by_url = !call.subject.empty() || call.method != "POST";
  submit(
      std::move(body), call,
      [is_named_by_url, respond, write = std::move(write)](const Answer& answer) {
        respond(answer.refusal.empty()
                    ? write(answer)
                    : HttpResponse::error(refusal_status(answer, is_named_by_url), answer.refusal));
      });
}

HttpRoute CoordinatorApi::route(std::string_view method, std::string_view path, SiteRole least_role,
                                AnswerWriter write_json,
                                std::function<RequestBody(const ApiRequest&)> read) const {
  const auto write = [this, write_json](const Answer& answer) {
    return HttpResponse{200, write_json(answer, context_)};
  };
  return {method, path, least_role,
          [this, write, read = std::move(read)](const ApiRequest& call, const Respond& respond) {
            ask(read(call), call, respond, write);
          }};
}

int refusal_status(const Answer& answer, bool is_named_by_url) {
  if (answer.try_later) return 503;
  if (answer.refusal_kind == RefusalKind::conflict) return 409;
  return answer.refusal_kind == RefusalKind::unknown && is_named_by_url ? 404 : 400;
}

DocumentNode query_of(const HttpRequest& request) {
  DocumentNode query{.kind = DocumentNode::Kind::map};
  for (const auto& [key, value] : request.query) query.add(key, value);
  return query;
}

}  // namespace takt
