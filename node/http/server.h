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

struct HttpRequest {
  std::string method;
  std::vector<std::string> path;  ///< its segments, decoded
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

  static HttpResponse error(int status, const std::string& reason);
};

/// A small HTTP/1.1 server on an event loop, with one request a connection.
class HttpServer {
 public:
  /// It is called once, at once or later.
  using Respond = std::function<void(HttpResponse)>;
  /// An `InputError` that it throws is answered with status 400.
  using Handler = std::function<void(const HttpRequest&, const Respond&)>;

  static constexpr std::size_t kLargestHeader = std::size_t{8} << 10;
  static constexpr std::size_t kLargestBody = std::size_t{64} << 10;
  /// To read a request, and again to write its response.
  static constexpr Duration kTimeLimit = kSecond * 5;
  /// One more ends the oldest, so that idle callers cannot keep others out.
  static constexpr std::size_t kMostConnections = 128;

  /// The loop must outlive it, and not run after it. It throws `std::runtime_error`.
  HttpServer(EventLoop& loop, const ListenAddress& address, Handler handler);
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;
  ~HttpServer();

 private:
  class Acceptor;
  std::unique_ptr<Acceptor> acceptor_;
};

}  // namespace takt
