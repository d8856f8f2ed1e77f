#pragma once

#include <string>

#include "node/http/server.h"

namespace takt {

/// The limit on the body of a response that `http_get` reads.
inline constexpr std::size_t kMaxResponseBytes = std::size_t{16} << 20;

/// Sends a GET request for `target` on a connection of its own, and blocks until the response has
/// come. Connecting may take `timeout`, and so may the rest. Any thread may call it. It throws a
/// `std::runtime_error` that names the cause if there is no response.
HttpResponse http_get(const std::string& host, int port, const std::string& target,
                      Duration timeout);

}  // namespace takt
