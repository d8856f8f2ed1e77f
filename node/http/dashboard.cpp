#include "node/http/dashboard.h"

#include "node/http/user_routes.h"

namespace takt {
namespace {

SiteContent dashboard_content(const CoordinatorApi& api, PastReportService& reports,
                              const ClusterConfig& cluster, const Directory& directory) {
  SiteContent content{
      .page = "dashboard.html", .openapi = "openapi.json", .users = users_of_coordinator(api)};
  for (const std::vector<HttpRoute>& group :
       {order_routes(api), floor_routes(api, cluster, directory), record_routes(api, reports),
        user_routes(api)}) {
    content.routes.insert(content.routes.end(), group.begin(), group.end());
  }
  return content;
}

}  // namespace

Dashboard::Dashboard(const Mesh::Services& services, const Directory& directory,
                     const NodeDirectory& node_directory, RequestServer& request_server)
    : api_(request_server, {&services.codec->names(), services.cluster->unit,
                            services.cluster->start, services.cluster->time_zone}),
      reports_(*services.loop, request_server, api_.context()),
      site_(*services.loop, ListenAddress::parse(services.cluster->dashboard).value(),
            node_directory, dashboard_content(api_, reports_, *services.cluster, directory)) {}

}  // namespace takt
