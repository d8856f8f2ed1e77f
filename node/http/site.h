#pragma once

#include <string>
#include <string_view>

#include "formats/document_node.h"
#include "node/http/server.h"

namespace takt {

/// A page, and the JSON API behind it. The page's files hold no data, and anyone may have them.
///
/// Any change needs the token, as does any reading unless the site listens on loopback and is
/// called by a loopback name, which a site that has rebound its own name to this computer is not.
/// The token is a header, never a cookie, so another site's page cannot have the browser add it.
class Site {
 public:
  /// `page` is the embedded file for "/". The loop must outlive it.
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

/// Whether the request is for `path`, as "api/v1/orders/*", where a star is any one segment.
bool is_for(const HttpRequest& request, std::string_view method, std::string_view path);

/// A request's JSON object; an empty one if there is no body. It throws `InputError`.
DocumentNode json_body(const HttpRequest& request);

}  // namespace takt
