#pragma once

#include <string>

#include "agents/settings.h"
#include "node/api/answers.h"
#include "node/api/request_server.h"
#include "node/http/site.h"

namespace takt {

/// The coordinator's page, JSON API and metrics. It holds no state: each call is put to the
/// coordinator as any client's request is. `pages/openapi.json` describes it.
class Dashboard {
 public:
  /// The services and the counter must outlive it. The roster must have a dashboard.
  Dashboard(const Mesh::Services& services, const Directory& directory, std::string token,
            RequestServer& request_server);

 private:
  using Respond = HttpServer::Respond;
  using Writer = std::string (*)(const Answer&, const FormatContext&);

  void route(const HttpRequest& request, const Respond& respond);
  /// `refused` is the status if the coordinator refuses.
  void ask(RequestBody body, const Respond& respond, Writer writer, int refused = 400);

  RequestServer* request_server_;
  FormatContext context_;
  std::string shop_;
  Site site_;
};

}  // namespace takt
