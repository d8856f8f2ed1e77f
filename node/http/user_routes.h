#pragma once

#include <vector>

#include "node/api/answers.h"
#include "node/api/request_server.h"
#include "node/http/site.h"

// The dashboard's part in named users. The request server must outlive what these functions return.
namespace takt {

/// Returns the routes under `api/v1/users`, and `api/v1/me`.
std::vector<HttpRoute> user_routes(RequestServer& request_server, const FormatContext& context);

/// Asks the coordinator each time, so that a removed user is refused at once.
UserSource users_of_coordinator(RequestServer& request_server);

}  // namespace takt
