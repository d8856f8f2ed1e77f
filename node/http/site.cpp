#include "node/http/site.h"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <utility>

#include "formats/yaml.h"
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

std::optional<HttpResponse> page_file(const std::string& name) {
  const std::optional<std::string_view> text = embedded_file(name);
  for (const auto& [ending, type] : kMediaTypes) {
    if (text && name.ends_with(ending)) return HttpResponse{200, std::string(*text), type};
  }
  return std::nullopt;
}

/// Compares in a time that does not reveal how much of a guess was correct.
bool is_same_secret(const std::string& given, const std::string& secret) {
  unsigned difference = given.size() == secret.size() ? 0 : 1;
  for (std::size_t i = 0; i < std::min(given.size(), secret.size()); ++i) {
    difference |= static_cast<unsigned char>(given[i] ^ secret[i]);
  }
  return difference == 0;
}

bool names_loopback(const std::string& host) {
  const std::string name = host.substr(0, host.rfind(':'));
  const std::optional<ListenAddress> address = ListenAddress::parse(name + ":80");
  return name == "localhost" || (address && address->is_loopback());
}

}  // namespace

Site::Site(EventLoop& loop, const ListenAddress& address, std::string token, std::string page,
           HttpServer::Handler api)
    : is_loopback_(address.is_loopback()),
      credentials_("Bearer " + std::move(token)),
      page_(std::move(page)),
      api_(std::move(api)),
      server_(loop, address,
              [this](const HttpRequest& request, const HttpServer::Respond& respond) {
                serve(request, respond);
              }) {}

void Site::serve(const HttpRequest& request, const HttpServer::Respond& respond) const {
  const bool reads = request.method == "GET";
  const std::string name = request.path.empty() ? page_ : request.path.front();
  const std::string& origin = request.origin;
  if (auto file = reads && request.path.size() <= 1 ? page_file(name) : std::nullopt) {
    respond(std::move(*file));
  } else if (!origin.empty() && origin != "http://" + request.host &&
             origin != "https://" + request.host) {
    respond(HttpResponse::error(403, "another site's page may not use this"));
  } else if ((reads && is_loopback_ && names_loopback(request.host)) ||
             is_same_secret(request.authorization, credentials_)) {
    api_(request, respond);
  } else {
    respond(HttpResponse::error(401, "this needs the token, as 'Authorization: Bearer TOKEN'"));
  }
}

bool matches_route(const HttpRequest& request, std::string_view method, std::string_view path) {
  return request.method == method &&
         std::ranges::equal(split(path, '/'), request.path,
                            [](std::string_view pattern, const std::string& segment) {
                              return pattern == "*" || pattern == segment;
                            });
}

DocumentNode json_body(const HttpRequest& request) {
  if (request.body.empty()) return {};
  const nlohmann::json body = nlohmann::json::parse(request.body, nullptr, false);
  if (!body.is_object()) throw InputError({}, "the body is not a JSON object");
  return parse_yaml(request.body, {});
}

}  // namespace takt
