#include "node/system/tcp.h"

#include <fmt/core.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <memory>
#include <stdexcept>
#include <system_error>

#include "shop/text.h"

namespace takt {
namespace {

/// Returns 0, or the reason for the failure as a value of `errno`.
int connect_within(int socket, const addrinfo& address, Duration timeout) {
  if (connect(socket, address.ai_addr, address.ai_addrlen) == 0) return 0;
  if (errno != EINPROGRESS) return errno;
  pollfd waiting{socket, POLLOUT};
  if (poll(&waiting, 1, static_cast<int>(timeout / kMillisecond)) <= 0) return ETIMEDOUT;
  int error = 0;
  socklen_t size = sizeof error;
  return getsockopt(socket, SOL_SOCKET, SO_ERROR, &error, &size) == 0 ? error : errno;
}

std::string connect_failure_text(int error, const std::string& address, Duration timeout) {
  switch (error) {
    case ECONNREFUSED:
      return address + " refused the connection; check the port, and that the server is running";
    case ETIMEDOUT:
      return fmt::format(
          "the connection to {} timed out, with no answer in {} s; check the address, the cable "
          "and any firewall",
          address, timeout / kSecond);
    case EHOSTUNREACH:
    case ENETUNREACH:
      return address + " is unreachable; check the address, the cable and this computer's routes";
    default:
      return fmt::format("cannot connect to {}: {}", address,
                         std::generic_category().message(error));
  }
}

}  // namespace

int connect_tcp(const std::string& host, int port, Duration timeout) {
  const addrinfo hints{.ai_socktype = SOCK_STREAM};
  addrinfo* first = nullptr;
  if (const int error = getaddrinfo(host.c_str(), std::to_string(port).c_str(), &hints, &first)) {
    throw std::runtime_error(fmt::format("the host name {} has no address ({}); check its spelling",
                                         quote(host), gai_strerror(error)));
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> addresses(first, freeaddrinfo);
  int error = 0;
  for (const addrinfo* address = first; address != nullptr; address = address->ai_next) {
    const int socket = ::socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    const int result = socket < 0 ? errno : connect_within(socket, *address, timeout);
    if (result == 0) {
      const int on = 1;
      setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
      return socket;
    }
    if (socket >= 0) close(socket);
    // A name often has an IPv6 address that this computer cannot use, which is not the cause.
    if (error == 0 || address->ai_family == AF_INET) error = result;
  }
  throw std::runtime_error(connect_failure_text(error, host_and_port(host, port), timeout));
}

void forbid_late_delivery(int socket, Duration timeout) {
  const linger discard{.l_onoff = 1, .l_linger = 0};
  setsockopt(socket, SOL_SOCKET, SO_LINGER, &discard, sizeof discard);
  const auto milliseconds = static_cast<unsigned>(timeout / kMillisecond);
  setsockopt(socket, IPPROTO_TCP, TCP_USER_TIMEOUT, &milliseconds, sizeof milliseconds);
}

std::string host_and_port(const std::string& host, int port) {
  const bool is_ipv6 = host.find(':') != std::string::npos;
  return fmt::format("{}:{}", is_ipv6 ? "[" + host + "]" : host, port);
}

}  // namespace takt
