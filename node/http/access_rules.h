#pragma once

#include <string>
#include <string_view>

#include "node/http/server.h"
#include "shop/scenario.h"

namespace takt {

/// Returns the token in the header `X-Takt-Token`, or else in `Authorization`. It is empty if there
/// is none. The first header exists because a proxy with a login of its own uses the second.
std::string_view token_of(const HttpRequest& request);

/// Whether the request has a Basic login, which can only be meant for a proxy.
bool has_basic_login(const HttpRequest& request);

/// The rules of access to a site that need no list of users. docs/access.md describes them.
class AccessRules {
 public:
  AccessRules(ListenAddress address, std::string_view own_token, WebSettings web);

  const WebSettings& web() const { return web_; }

  bool is_own_token(std::string_view token) const;
  /// Whether it only reads, and comes straight from a program on this computer.
  bool needs_no_token(const HttpRequest& request) const;
  /// Whether a browser sent it for a page of another site.
  bool is_from_other_site(const HttpRequest& request) const;

 private:
  ListenAddress address_;
  std::string own_token_hash_;
  WebSettings web_;
};

}  // namespace takt
