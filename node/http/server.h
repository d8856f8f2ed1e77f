#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "node/system/event_loop.h"
#include "node/transport/listen_address.h"

namespace takt {

/// The parts of a request that Takt uses. A header that is absent is an empty string.
struct HttpRequest {
  std::string method;
  /// The decoded segments of the path.
  std::vector<std::string> path;
  std::map<std::string, std::string> query;
  std::string host;
  std::string origin;
  std::string authorization;
  std::string body;
};

struct HttpResponse {
  int status = 200;
  std::string body;
  std::string type = "application/json";

  /// Returns a response whose body is a JSON object with the key `error`.
  static HttpResponse error(int status, const std::string& reason);
};

/// A small HTTP/1.1 server that handles one request per connection. The handler runs from the event
/// loop, and only the loop's thread may respond.
class HttpServer {
 public:
  /// Sends the response. The handler must call it once, either immediately or later through a copy.
  using Respond = std::function<void(HttpResponse)>;
  /// If the handler throws `InputError`, the response has status 400. Any other exception
  /// propagates out of the loop.
  using Handler = std::function<void(const HttpRequest&, const Respond&)>;

  /// A larger header is answered with status 431, and a larger body with status 413.
  static constexpr std::size_t kMaxHeaderBytes = std::size_t{8} << 10;
  static constexpr std::size_t kMaxBodyBytes = std::size_t{64} << 10;
  /// The time limit for receiving a request and answering it. It starts again for writing the
  /// response.
  static constexpr Duration kTimeLimit = kSecond * 5;
  /// Beyond this, a new connection closes the oldest, so that idle clients cannot keep others out.
  static constexpr std::size_t kMaxConnections = 128;

  /// The loop must outlive the server, and must not run after the server is destroyed. It throws
  /// `std::runtime_error` if it cannot listen.
  HttpServer(EventLoop& loop, const ListenAddress& address, Handler handler);
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;
  ~HttpServer();

 private:
  class Acceptor;
  std::unique_ptr<Acceptor> acceptor_;
};

}  // namespace takt
