#include "node/http/user_routes.h"

#include "node/api/users.h"

namespace takt {
namespace {

/// Calls `use` with the answer, unless the coordinator refuses the request.
void ask_about_users(RequestServer& request_server, RequestBody body,
                     const HttpServer::Respond& respond, RequestServer::AnswerCallback use) {
  request_server.ask(std::make_shared<RequestBody>(std::move(body)),
                     [respond, use = std::move(use)](const Answer& answer) {
                       if (answer.refusal.empty()) return use(answer);
                       respond(HttpResponse::error(answer.try_later ? 503 : 400, answer.refusal));
                     });
}

}  // namespace

std::vector<HttpRoute> user_routes(RequestServer& request_server, const FormatContext& context) {
  using Respond = HttpServer::Respond;
  const auto ask = [&request_server, context](RequestBody body, const Respond& respond,
                                              auto write) {
    ask_about_users(request_server, std::move(body), respond,
                    [=](const Answer& answer) { respond({200, write(answer, context)}); });
  };
  const auto list = [ask](const ApiRequest& /*request*/, const Respond& respond) {
    ask(ListUsers(), respond, users_json);
  };
  const auto add = [ask](const ApiRequest& request, const Respond& respond) {
    const DocumentNode body = json_body(request);
    const Fields fields(body, "a user", {"name", "role"});
    const NewUser made = NewUser::read(fields["name"], fields.find("role"));
    ask(AddUser{made.user}, respond, std::bind_front(&NewUser::json, made));
  };
  const auto remove = [ask](const ApiRequest& request, const Respond& respond) {
    ask(RemoveUser{request.subject}, respond, removed_user_json);
  };
  return {{"GET", "api/v1/users", SiteRole::owner, list},
          {"POST", "api/v1/users", SiteRole::owner, add},
          {"POST", "api/v1/users/*/remove", SiteRole::owner, remove},
          caller_route()};
}

UserSource users_of_coordinator(RequestServer& request_server) {
  return [&request_server](const auto& use, const HttpServer::Respond& respond) {
    ask_about_users(request_server, ListUsers(), respond,
                    [use](const Answer& answer) { use(answer.users); });
  };
}

}  // namespace takt
