#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "agents/protocol/user.h"
#include "node/http/access_rules.h"
#include "node/http/json_body.h"
#include "node/http/routes.h"
#include "node/storage/state_directory.h"

namespace takt {

/// Calls `use` once with the shop's present users, now or later. If it cannot learn them, it
/// responds with an error instead.
using UserSource = std::function<void(const std::function<void(std::span<const User>)>& use,
                                      const HttpServer::Respond& respond)>;

/// What a site serves.
struct SiteContent {
  /// The embedded files that are served for "/" and for "/openapi.json".
  std::string page;
  std::string openapi;
  std::vector<HttpRoute> routes;
  /// It is asked for each request that has a named user's token.
  UserSource users;
  /// If set, it gets each request for anything but a file, before any token is checked. If it
  /// returns a response, the request goes no further.
  std::function<std::optional<HttpResponse>(const HttpRequest&)> answer_openly;
};

/// Serves a web page, and controls access to the JSON API behind it. The page's files contain no
/// data, so they need no token. It runs on the loop's thread. docs/access.md gives the rules.
///
/// A token is sent in a header and never in a cookie, so another site's page cannot make the
/// browser add it.
class Site {
 public:
  /// It reads the site's own token and its `WebSettings` from `directory`, and throws `InputError`
  /// if they are invalid. The rules for the loop, and the other errors, are those of `HttpServer`.
  Site(EventLoop& loop, const ListenAddress& address, const NodeDirectory& directory,
       SiteContent content);

 private:
  using Respond = HttpServer::Respond;

  void serve(const HttpRequest& request, const Respond& respond) const;
  std::optional<HttpResponse> page_file(const HttpRequest& request) const;
  void serve_named_user(const HttpRequest& request, const Respond& respond) const;
  /// `request` has its caller, but no subject yet.
  void route(ApiRequest request, const Respond& respond) const;

  EventLoop* loop_;
  AccessRules access_;
  SiteContent content_;
  HttpServer server_;
};

}  // namespace takt
