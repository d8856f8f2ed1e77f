#pragma once

#include <string>

#include "agents/settings.h"
#include "node/api/answers.h"
#include "node/api/request_server.h"
#include "node/http/site.h"

namespace takt {

/// Serves the coordinator's web page, JSON API and metrics, which `pages/openapi.json` describes.
/// It keeps no orders or status itself, but passes each call to the coordinator as a client's
/// request. It runs on the loop's thread.
class Dashboard {
 public:
  /// The services and the request server must outlive it. The cluster configuration must have a
  /// dashboard address. It throws `std::runtime_error` if it cannot listen.
  Dashboard(const Mesh::Services& services, const Directory& directory, std::string token,
            RequestServer& request_server);

 private:
  using Respond = HttpServer::Respond;
  using Writer = std::string (*)(const Answer&, const FormatContext&);

  void route(const HttpRequest& request, const Respond& respond);
  /// Submits the request, and responds with the answer as `writer` formats it. `refused` is the
  /// HTTP status if the coordinator refuses the request.
  void ask(RequestBody body, const Respond& respond, Writer writer, int refused = 400);

  RequestServer* request_server_;
  FormatContext context_;
  std::string shop_;
  Site site_;
};

}  // namespace takt
