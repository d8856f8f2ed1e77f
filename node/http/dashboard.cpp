#include "node/http/dashboard.h"

#include "formats/json.h"
#include "node/http/user_routes.h"

namespace takt {
namespace {

/// A standby cannot look up the shop's users, so what it says about itself needs no token.
std::optional<HttpResponse> answer_about_role(const HttpRequest& request,
                                              const std::optional<CopyStatus>& own) {
  const auto asks_for = [&](std::string_view name) {
    return request.only_reads() && request.path.size() == 1 && request.path.front() == name;
  };
  if (!own || own->state == CopyStatus::State::active) {
    if (!asks_for("health")) return std::nullopt;
    return HttpResponse{200, Json::object({{"standby", false}}).document()};
  }
  if (asks_for("metrics")) return HttpResponse{200, standby_metrics(), kMetricsType};
  const char* reason = own->state == CopyStatus::State::ready
                           ? "this coordinator stands by; use the dashboard of the other one"
                           : "this coordinator stands by, and cannot take over; its log says why";
  return HttpResponse{503, Json::object({{"error", reason}, {"standby", true}}).document()};
}

SiteContent dashboard_content(const CoordinatorApi& api, PastReportService& reports,
                              const ClusterConfig& cluster, const Directory& directory,
                              Dashboard::OwnStatus own_status) {
  SiteContent content{
      .page = "dashboard.html", .openapi = "openapi.json", .users = users_of_coordinator(api)};
  for (const std::vector<HttpRoute>& group :
       {order_routes(api), floor_routes(api, cluster, directory), record_routes(api, reports),
        user_routes(api)}) {
    content.routes.insert(content.routes.end(), group.begin(), group.end());
  }
  // `answer_openly` answers this route. It is listed so that other methods get status 405.
  content.routes.push_back({"GET", "health", SiteRole::viewer,
                            [](const ApiRequest& request, const HttpServer::Respond& respond) {
                              respond(answer_about_role(request, std::nullopt).value());
                            }});
  content.answer_openly = [own_status = std::move(own_status)](const HttpRequest& request) {
    return answer_about_role(request, own_status());
  };
  return content;
}

}  // namespace

Dashboard::Dashboard(const Mesh::Services& services, const Directory& directory,
                     const NodeDirectory& node_directory, RequestServer& request_server,
                     OwnStatus own_status)
    : api_(request_server,
           {&services.codec->names(), services.cluster->unit, services.cluster->start,
            services.cluster->time_zone, services.cluster->start_fold}),
      reports_(*services.loop, request_server, api_.context()),
      site_(
          *services.loop, ListenAddress::parse(services.cluster->dashboard).value(), node_directory,
          dashboard_content(api_, reports_, *services.cluster, directory, std::move(own_status))) {}

}  // namespace takt
