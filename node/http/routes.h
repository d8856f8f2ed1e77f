#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "agents/protocol/user.h"
#include "node/http/server.h"

// The table of routes that a `Site` serves.
namespace takt {

/// Each role may do all that the roles before it may. The first three are those of `UserRole`.
/// `owner` is whoever has the site's own token.
enum class SiteRole : std::uint8_t { viewer, station_operator, planner, owner };

std::string_view name_of(SiteRole role);
SiteRole site_role(UserRole role);

/// A request that has a route, and whose caller has the role that the route needs.
struct ApiRequest : HttpRequest {
  /// The part of the path that the route's star stands for, decoded.
  std::string subject;
  /// The caller's name. It is empty for the owner, and for a reader who needed no token.
  std::string user;
  SiteRole role = SiteRole::viewer;
};

struct HttpRoute {
  /// It must respond once, now or later. If it throws `InputError`, the response has status 400.
  using Handler = std::function<void(const ApiRequest&, const HttpServer::Respond&)>;

  /// "GET" or "POST". A GET route also answers HEAD.
  std::string_view method;
  /// Such as "api/v1/orders/*/cancel". It may have one star, which stands for one segment or more,
  /// because a proxy may decode the `%2F` in a name.
  std::string_view path;
  SiteRole least_role = SiteRole::owner;
  Handler handler;
  std::size_t max_body_bytes = HttpServer::kMaxBodyBytes;
};

struct RouteMatch {
  /// It is null if no route has this path and method.
  const HttpRoute* route = nullptr;
  std::string subject;
  /// The methods of this path, as the header `Allow` lists them. It is empty for an unknown path.
  std::string methods;
};

/// If the request's path fits several patterns, only the one with the most segments counts. So the
/// order of the routes does not matter.
RouteMatch find_route(std::span<const HttpRoute> routes, const HttpRequest& request);

/// Returns the route `GET api/v1/me`, which tells callers their own name and role.
HttpRoute caller_route();

}  // namespace takt
