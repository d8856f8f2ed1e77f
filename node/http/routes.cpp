#include "node/http/routes.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "formats/json.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Returns what the pattern's star stands for, or nothing if the path does not fit the pattern.
std::optional<std::string> fit_path(const std::vector<std::string_view>& pattern,
                                    const std::vector<std::string>& path) {
  const auto star = std::ranges::find(pattern, "*");
  if (star == pattern.end())
    return std::ranges::equal(pattern, path) ? std::optional<std::string>("") : std::nullopt;
  if (path.size() < pattern.size()) return std::nullopt;
  const auto first = path.begin() + (star - pattern.begin());
  const auto last = path.end() - (pattern.end() - star - 1);
  if (!std::equal(path.begin(), first, pattern.begin()) || !std::equal(last, path.end(), star + 1))
    return std::nullopt;
  return fmt::format("{}", fmt::join(first, last, "/"));
}

}  // namespace

std::string_view name_of(SiteRole role) {
  return role == SiteRole::owner ? "owner" : name_of(static_cast<UserRole>(role));
}

SiteRole site_role(UserRole role) {
  static_assert(static_cast<std::size_t>(SiteRole::owner) == kUserRoles.size());
  return static_cast<SiteRole>(role);
}

RouteMatch find_route(std::span<const HttpRoute> routes, const HttpRequest& request) {
  const std::string_view method = request.only_reads() ? std::string_view("GET") : request.method;
  RouteMatch match;
  std::size_t most_segments = 0;
  for (const HttpRoute& route : routes) {
    const std::vector<std::string_view> pattern = split(route.path, '/');
    const std::optional<std::string> subject = fit_path(pattern, request.path);
    if (!subject || pattern.size() < most_segments) continue;
    if (pattern.size() > most_segments) match = {.subject = *subject};
    most_segments = pattern.size();
    match.methods.append(match.methods.empty() ? "" : ", ").append(route.method);
    if (route.method == "GET") match.methods += ", HEAD";
    if (route.method == method) match.route = &route;
  }
  return match;
}

HttpRoute caller_route() {
  return {"GET", "api/v1/me", SiteRole::viewer,
          [](const ApiRequest& request, const HttpServer::Respond& respond) {
            respond({200, Json::object({{"user", Json::string_or_null(request.user)},
                                        {"role", name_of(request.role)}})
                              .document()});
          }};
}

}  // namespace takt
