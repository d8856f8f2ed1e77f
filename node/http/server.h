#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "node/http/tls_context.h"
#include "node/system/event_loop.h"
#include "node/transport/listen_address.h"

namespace takt {

struct HttpRequest {
  std::string method;
  /// The decoded segments of the path.
  std::vector<std::string> path;
  std::map<std::string, std::string> query;
  bool is_http_1_0 = false;
  /// By name, in lower case. The values of a repeated header are joined with commas.
  std::map<std::string, std::string, std::less<>> headers;
  std::string body;

  /// `name` must be in lower case. A header that is absent is an empty string.
  std::string_view header(std::string_view name) const;
  bool only_reads() const { return method == "GET" || method == "HEAD"; }
};

struct HttpResponse {
  int status = 200;
  std::string body;
  std::string type = "application/json";
  /// Further headers, as names with values. They must contain no line break.
  std::vector<std::pair<std::string, std::string>> headers;

  /// Returns a response whose body is a JSON object with the key `error`.
  static HttpResponse error(int status, const std::string& reason);
};

/// A small HTTP/1.1 server that handles one request per connection. The handler runs from the event
/// loop, and only the loop's thread may respond. The response to HEAD is sent without its body.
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
  /// The time limit for receiving a request.
  static constexpr Duration kRequestTimeLimit = kSecond * 5;
  /// The time limit for making the response and sending it.
  static constexpr Duration kResponseTimeLimit = kSecond * 60;
  /// Beyond this, a new connection closes the oldest, so that idle clients cannot keep others out.
  static constexpr std::size_t kMaxConnections = 128;

  struct Service {
    Handler handler;
    /// If set, it replaces `kMaxBodyBytes`. It gets the request before its body is read.
    std::function<std::size_t(const HttpRequest&)> max_body_bytes;
    /// If set, the server speaks only TLS.
    std::optional<TlsContext> tls;
  };

  /// The loop must outlive the server, and must not run after the server is destroyed. It throws
  /// `std::runtime_error` if it cannot listen.
  HttpServer(EventLoop& loop, const ListenAddress& address, Service service);
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;
  ~HttpServer();

 private:
  class Acceptor;
  std::unique_ptr<Acceptor> acceptor_;
};

}  // namespace takt
