#pragma once

#include "node/http/coordinator_api.h"

namespace takt {

/// Serves the coordinator's web page, JSON API and metrics, which `pages/openapi.json` describes.
/// It keeps no orders or status itself, but passes each call to the coordinator as a client's
/// request. While this process stands by, it answers nothing about the shop. It runs on the loop's
/// thread.
class Dashboard {
 public:
  /// Returns this process's status, or nothing if the coordinator has no standby.
  using OwnStatus = std::function<std::optional<CopyStatus>()>;

  /// The services and the request server must outlive it. The cluster configuration must have a
  /// dashboard address. Its errors are those of `Site`.
  Dashboard(const Mesh::Services& services, const Directory& directory,
            const NodeDirectory& node_directory, RequestServer& request_server,
            OwnStatus own_status);

 private:
  CoordinatorApi api_;
  PastReportService reports_;
  Site site_;
};

}  // namespace takt
