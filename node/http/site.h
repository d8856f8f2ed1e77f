#pragma once

#include <string>
#include <string_view>

#include "formats/document_node.h"
#include "node/http/server.h"

namespace takt {

/// Serves a web page, and controls access to the JSON API behind it. The page's files contain no
/// data, so they need no token. It runs on the loop's thread.
///
/// Every API call needs the token, except a GET request to a site that listens on loopback and is
/// addressed by a loopback name. The test of the name prevents DNS rebinding. The token is sent in
/// a header and never in a cookie, so another site's page cannot make the browser add it.
class Site {
 public:
  /// `page` is the embedded file that is served for "/". `api` gets only authorized requests. The
  /// rules for the loop, and the errors, are those of `HttpServer`.
  Site(EventLoop& loop, const ListenAddress& address, std::string token, std::string page,
       HttpServer::Handler api);

 private:
  void serve(const HttpRequest& request, const HttpServer::Respond& respond) const;

  bool is_loopback_;
  std::string credentials_;
  std::string page_;
  HttpServer::Handler api_;
  HttpServer server_;
};

/// Whether the request has this method and path. In a path such as "api/v1/orders/*", the star
/// matches any one segment.
bool matches_route(const HttpRequest& request, std::string_view method, std::string_view path);

/// Parses the request's body, and returns an empty node if there is none. It throws `InputError` if
/// the body is not a JSON object.
DocumentNode json_body(const HttpRequest& request);

}  // namespace takt
