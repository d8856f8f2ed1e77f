#include "node/http/access_rules.h"

#include <algorithm>
#include <array>
#include <utility>

#include "node/http/url.h"
#include "node/system/secrets.h"
#include "shop/text.h"

namespace takt {
namespace {

/// The beginnings of the names of the headers that proxies add.
constexpr auto kProxyHeaders = std::to_array<std::string_view>(
    {"forwarded", "via", "x-forwarded", "x-real-ip", "x-client-ip", "x-original-", "x-envoy-",
     "cf-connecting-ip", "true-client-ip", "proxy-"});

/// Returns what follows the scheme in the header `Authorization`, if it has that scheme.
std::optional<std::string_view> credentials_of(const HttpRequest& request,
                                               std::string_view scheme) {
  const std::string_view value = request.header("authorization");
  if (lower_case(value.substr(0, value.find(' '))) != scheme) return std::nullopt;
  return trim(value.substr(scheme.size()));
}

bool has_proxy_header(const HttpRequest& request) {
  return std::ranges::any_of(request.headers, [](const auto& header) {
    return std::ranges::any_of(
        kProxyHeaders, [&](std::string_view name) { return header.first.starts_with(name); });
  });
}

/// Unless it is told otherwise, nginx adds no header, but it does use HTTP/1.0.
bool shows_proxy(const HttpRequest& request) {
  return request.is_http_1_0 || has_proxy_header(request) || has_basic_login(request);
}

Url addressed_host(const HttpRequest& request) {
  return Url::parse("http://" + std::string(request.header("host"))).value_or(Url());
}

}  // namespace

std::string_view token_of(const HttpRequest& request) {
  const std::string_view token = request.header("x-takt-token");
  return token.empty() ? credentials_of(request, "bearer").value_or("") : token;
}

bool has_basic_login(const HttpRequest& request) {
  return credentials_of(request, "basic").has_value();
}

AccessRules::AccessRules(ListenAddress address, std::string_view own_token, WebSettings web)
    : address_(std::move(address)),
      own_token_hash_(hash_of_secret(own_token)),
      web_(std::move(web)) {}

bool AccessRules::is_own_token(std::string_view token) const {
  return is_same_hash(hash_of_secret(token), own_token_hash_);
}

bool AccessRules::needs_no_token(const HttpRequest& request) const {
  if (web_.requires_token || !web_.public_origin.empty() || !address_.is_loopback()) return false;
  // The test of the name prevents DNS rebinding. Another port means that something forwards to this
  // one.
  const Url host = addressed_host(request);
  const std::optional<ListenAddress> ip = ListenAddress::parse(host.host + ":80");
  const int default_port = web_.certificate.empty() ? 80 : 443;
  return request.only_reads() && !shows_proxy(request) &&
         (host.host == "localhost" || (ip && ip->is_loopback())) &&
         (host.port == 0 ? default_port : host.port) == address_.port;
}

bool AccessRules::is_from_other_site(const HttpRequest& request) const {
  const std::string_view origin = request.header("origin");
  const std::string host(request.header("host"));
  if (origin.empty() || origin == web_.public_origin || origin == "http://" + host ||
      origin == "https://" + host)
    return false;
  if (!web_.public_origin.empty() || !shows_proxy(request)) return true;

  // The proxy hides the page's own origin, so only what is left of it can be tested. That is safe,
  // because such a request needs a token, which no other site's page can make a browser send.
  if (const std::string_view site = request.header("sec-fetch-site"); !site.empty())
    return site != "same-origin";
  const Url addressed = addressed_host(request);
  const bool lost_only_port = has_proxy_header(request) && addressed.port == 0;
  return lost_only_port && Url::parse(origin).value_or(Url()).host != addressed.host;
}

}  // namespace takt
