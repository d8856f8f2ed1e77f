#pragma once

#include <vector>

#include "node/http/coordinator_api.h"

// The dashboard's part in named users. `api` must outlive what these functions return.
namespace takt {

/// Returns the routes under `api/v1/users`, and `api/v1/me`.
std::vector<HttpRoute> user_routes(const CoordinatorApi& api);

/// Asks the coordinator each time, so that a removed user is refused at once.
UserSource users_of_coordinator(const CoordinatorApi& api);

}  // namespace takt
