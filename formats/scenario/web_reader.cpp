#include "formats/scenario/web_reader.h"

#include <fmt/core.h>

#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Whether the text is a name, an IPv4 address or an IPv6 address in brackets.
bool is_origin_host(std::string_view host) {
  const bool is_ipv6 = host.starts_with('[') && host.ends_with(']');
  if (is_ipv6) host = host.substr(1, host.size() - 2);
  const char* allowed = is_ipv6 ? "0123456789abcdef:" : "0123456789abcdefghijklmnopqrstuvwxyz.-_";
  return !host.empty() && host.find_first_not_of(allowed) == std::string_view::npos;
}

const std::string& read_tls_path(const DocumentNode& node) {
  if (node.text().starts_with('/') && is_printable(node.value)) return node.value;
  throw node.bad_value("write the absolute path of a PEM file on that host");
}

}  // namespace

std::vector<std::string_view> with_web_keys(std::vector<std::string_view> keys) {
  for (const char* key : {"public_origin", "require_token", "tls_certificate", "tls_key"})
    keys.emplace_back(key);
  return keys;
}

WebSettings read_web_settings(const DocumentNode& map) {
  WebSettings web;
  if (const DocumentNode* origin = map.find("public_origin"))
    web.public_origin = read_origin(*origin);
  if (const DocumentNode* flag = map.find("require_token")) {
    web.requires_token = read_flag(*flag);
    if (!web.requires_token && !web.public_origin.empty())
      throw flag->error(
          "a host with a 'public_origin' always requires a token; remove one of the two keys");
  }
  if (const DocumentNode* path = map.find("tls_certificate"))
    web.certificate = read_tls_path(*path);
  if (const DocumentNode* path = map.find("tls_key")) web.private_key = read_tls_path(*path);
  if (web.certificate.empty() != web.private_key.empty())
    throw map.error("TLS needs both 'tls_certificate' and 'tls_key'; add the other");
  return web;
}

std::string read_origin(const DocumentNode& node) {
  const std::string text = lower_case(trim(node.text()));
  const bool is_secure = text.starts_with("https://");
  const std::string_view scheme = is_secure ? "https://" : "http://";
  std::string_view host =
      text.starts_with(scheme) ? std::string_view(text).substr(scheme.size()) : "";
  if (host.ends_with('/')) host.remove_suffix(1);

  const std::int64_t default_port = is_secure ? 443 : 80;
  std::int64_t port = default_port;
  if (const std::size_t colon = host.rfind(':');
      colon != std::string_view::npos && !host.ends_with(']')) {
    port = parse_integer(host.substr(colon + 1)).value_or(0);
    host = host.substr(0, colon);
  }
  if (!is_origin_host(host) || port < 1 || port > UINT16_MAX) {
    throw node.bad_value(
        "write how the address begins in a browser, in ASCII and with no path, as "
        "https://takt.example.com or http://192.0.2.10:8081");
  }
  return fmt::format("{}{}{}", scheme, host, port == default_port ? "" : fmt::format(":{}", port));
}

}  // namespace takt
