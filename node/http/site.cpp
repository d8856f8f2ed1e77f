#include "node/http/site.h"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "node/api/users.h"
#include "node/http/web_settings.h"
#include "node/system/embedded_files.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr auto kMediaTypes = std::to_array<std::pair<std::string_view, const char*>>({
    {".html", "text/html; charset=utf-8"},
    {".css", "text/css; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".json", "application/json"},
});

constexpr const char* kNeedsToken =
    "this needs the token, as 'Authorization: Bearer TOKEN' or 'X-Takt-Token: TOKEN'";

HttpResponse ask_for_token(const HttpRequest& request, const std::string& reason) {
  // At status 401, a browser forgets the proxy's login, and the person would have to repeat it.
  const bool keeps_login = has_basic_login(request) && request.headers.contains("x-takt-token");
  HttpResponse response = HttpResponse::error(keeps_login ? 403 : 401, reason);
  response.headers.emplace_back("WWW-Authenticate", "Bearer realm=\"Takt\"");
  return response;
}

HttpResponse wrong_method(const std::string& methods) {
  HttpResponse response = HttpResponse::error(405, "this path takes only " + methods);
  response.headers.emplace_back("Allow", methods);
  return response;
}

HttpResponse role_too_low(const ApiRequest& request, SiteRole needed) {
  // A caller with no name gave no token.
  if (request.user.empty()) return ask_for_token(request, kNeedsToken);
  return HttpResponse::error(
      403, fmt::format("the user {} has the role {}, and this needs {}", quote(request.user),
                       name_of(request.role),
                       needed == SiteRole::owner ? "the shop's own token"
                                                 : fmt::format("the role {}", name_of(needed))));
}

}  // namespace

Site::Site(EventLoop& loop, const ListenAddress& address, const NodeDirectory& directory,
           SiteContent content)
    : loop_(&loop),
      access_(address, directory.token(), stored_web_settings(directory)),
      content_(std::move(content)),
      server_(loop, address,
              {.handler = std::bind_front(&Site::serve, this),
               .max_body_bytes =
                   [this](const HttpRequest& request) {
                     const HttpRoute* found = find_route(content_.routes, request).route;
                     return found != nullptr ? found->max_body_bytes : HttpServer::kMaxBodyBytes;
                   },
               .tls = tls_context_of(access_.web())}) {}

void Site::serve(const HttpRequest& request, const Respond& respond) const {
  const std::string_view token = token_of(request);
  if (auto file = request.only_reads() ? page_file(request) : std::nullopt) {
    respond(std::move(*file));
  } else if (auto open = content_.answer_openly ? content_.answer_openly(request) : std::nullopt) {
    respond(std::move(*open));
  } else if (access_.is_from_other_site(request)) {
    respond(HttpResponse::error(403,
                                "another site's page may not use this; behind a proxy, set the "
                                "host's 'public_origin'"));
  } else if (access_.is_own_token(token)) {
    route({request, {}, {}, SiteRole::owner}, respond);
  } else if (is_user_token(token)) {
    serve_named_user(request, respond);
  } else if (access_.needs_no_token(request)) {
    route({request}, respond);
  } else {
    respond(ask_for_token(request, kNeedsToken));
  }
}

std::optional<HttpResponse> Site::page_file(const HttpRequest& request) const {
  if (request.path.size() > 1) return std::nullopt;
  std::string name = request.path.empty() ? content_.page : request.path.front();
  if (name == "openapi.json") name = content_.openapi;
  const std::optional<std::string_view> text = embedded_file(name);
  for (const auto& [ending, type] : kMediaTypes) {
    if (text && name.ends_with(ending)) return HttpResponse{200, std::string(*text), type};
  }
  return std::nullopt;
}

void Site::serve_named_user(const HttpRequest& request, const Respond& respond) const {
  const auto use = [this, request, respond](std::span<const User> users) {
    const User* user = user_with_token(users, token_of(request));
    if (user == nullptr)
      return respond(
          ask_for_token(request, "no user has this token; the user may have been removed"));
    // The users may come from an agent that is still sending, and cannot take a request now.
    loop_->post(
        [this, respond, known = ApiRequest{request, {}, user->name, site_role(user->role)}] {
          route(known, respond);
        });
  };
  content_.users(use, respond);
}

void Site::route(ApiRequest request, const Respond& respond) const {
  const RouteMatch match = find_route(content_.routes, request);
  if (match.route == nullptr) {
    if (!match.methods.empty()) return respond(wrong_method(match.methods));
    if (page_file(request)) return respond(wrong_method("GET, HEAD"));
    return respond(HttpResponse::error(404, "there is no such route; /openapi.json lists them"));
  }
  if (request.role < match.route->least_role)
    return respond(role_too_low(request, match.route->least_role));
  request.subject = match.subject;
  try {
    match.route->handler(request, respond);
  } catch (const InputError& error) {
    respond(HttpResponse::error(400, error.what()));
  }
}

}  // namespace takt
