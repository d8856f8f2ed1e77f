#include "node/http/user_routes.h"

#include "node/api/users.h"

namespace takt {

std::vector<HttpRoute> user_routes(const CoordinatorApi& api) {
  const auto add = [&api](const ApiRequest& call, const HttpServer::Respond& respond) {
    const DocumentNode body = json_body(call);
    const Fields fields(body, "a user", {"name", "role"});
    const NewUser made = NewUser::read(fields["name"], fields.find("role"));
    api.ask(AddUser{made.user}, call, respond, [&api, made](const Answer& answer) {
      return HttpResponse{200, made.json(answer, api.context())};
    });
  };
  return {api.route("GET", "api/v1/users", SiteRole::owner, users_json,
                    [](const ApiRequest& /*call*/) { return ListUsers(); }),
          {"POST", "api/v1/users", SiteRole::owner, add},
          api.route("POST", "api/v1/users/*/remove", SiteRole::owner, removed_user_json,
                    [](const ApiRequest& call) { return RemoveUser{call.subject}; }),
          caller_route()};
}

UserSource users_of_coordinator(const CoordinatorApi& api) {
  return [&api](const auto& use, const HttpServer::Respond& respond) {
    api.submit(ListUsers(), {}, [use, respond](const Answer& answer) {
      if (answer.refusal.empty()) return use(answer.users);
      respond(HttpResponse::error(refusal_status(answer, false), answer.refusal));
    });
  };
}

}  // namespace takt
