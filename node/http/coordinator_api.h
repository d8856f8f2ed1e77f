#pragma once

#include <functional>
#include <string>
#include <vector>

#include "agents/settings.h"
#include "node/api/answers.h"
#include "node/api/past_report_service.h"
#include "node/api/request_server.h"
#include "node/http/site.h"

// The routes of the dashboard's JSON API, which `pages/openapi.json` describes.
namespace takt {

inline constexpr const char* kMetricsType = "text/plain; version=0.0.4; charset=utf-8";

/// Passes HTTP calls to the coordinator as a client's requests. It runs on the loop's thread.
class CoordinatorApi {
 public:
  using Respond = HttpServer::Respond;

  /// The request server must outlive it.
  CoordinatorApi(RequestServer& request_server, FormatContext context)
      : request_server_(&request_server), context_(std::move(context)) {}

  const FormatContext& context() const { return context_; }

  /// Returns a route that asks what `read` makes of the call, and answers in JSON. This object must
  /// outlive the route.
  HttpRoute route(std::string_view method, std::string_view path, SiteRole least_role,
                  AnswerWriter write_json,
                  std::function<RequestBody(const ApiRequest&)> read) const;

  /// Submits the request in the caller's name, and responds with what `write` makes of the answer.
  /// A refusal gets its reason, with its `refusal_status`.
  void ask(RequestBody body, const ApiRequest& call, const Respond& respond,
           std::function<HttpResponse(const Answer&)> write) const;
  /// Submits the request, and passes on any answer, even a refusal.
  void submit(RequestBody body, const ApiRequest& call, RequestServer::AnswerCallback use) const;
  /// As `RequestServer::defer`.
  void defer(std::function<void()> work) const { request_server_->defer(std::move(work)); }

 private:
  RequestServer* request_server_;
  FormatContext context_;
};

/// Returns the HTTP status of a refusal. Something unknown gives 404 only if the call's URL names
/// it. An unknown name in the body, such as a product, is bad input.
int refusal_status(const Answer& answer, bool is_named_by_url);

/// Returns the query as a map, for the readers of values.
DocumentNode query_of(const HttpRequest& request);

// Each of these returns a group of routes. `api` must outlive them.
std::vector<HttpRoute> order_routes(const CoordinatorApi& api);
/// The plant, its status and metrics, its machines, and the jobs in doubt.
std::vector<HttpRoute> floor_routes(const CoordinatorApi& api, const ClusterConfig& cluster,
                                    const Directory& directory);
/// The history, the timeline, the snapshot and the report. `reports` must outlive them too.
std::vector<HttpRoute> record_routes(const CoordinatorApi& api, PastReportService& reports);

}  // namespace takt
