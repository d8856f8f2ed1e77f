#pragma once

#include <string>

#include "shop/time.h"

// Outgoing TCP connections to the equipment of a plant.
namespace takt {

/// Returns a connected socket, which does not block and which the caller must close. It tries each
/// address of `host` for up to `timeout`. It throws a `std::runtime_error` that names the cause and
/// what to check.
int connect_tcp(const std::string& host, int port, Duration timeout);

/// Stops the kernel from delivering data late. It discards unacknowledged data when the socket is
/// closed, and ends the connection if data stays unacknowledged for `timeout`. By default it would
/// keep sending for minutes, even after the process has ended.
void forbid_late_delivery(int socket, Duration timeout);

/// Returns "HOST:PORT", with brackets around an IPv6 address.
std::string host_and_port(const std::string& host, int port);

}  // namespace takt
