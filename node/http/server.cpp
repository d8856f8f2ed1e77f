#include "node/http/server.h"

#include <fmt/core.h>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <deque>
#include <tuple>

#include "formats/json.h"
#include "node/http/request_target.h"
#include "shop/input_error.h"

namespace takt {
namespace {

namespace http = boost::beast::http;
using boost::asio::ip::tcp;
using Failure = boost::system::error_code;

HttpRequest plain_request(http::request<http::string_body> in) {
  RequestTarget target = parse_request_target(in.target());
  return {.method = in.method_string(),
          .path = std::move(target.path),
          .query = std::move(target.query),
          .host = in[http::field::host],
          .origin = in[http::field::origin],
          .authorization = in[http::field::authorization],
          .body = std::move(in.body())};
}

}  // namespace

class HttpConnection : public std::enable_shared_from_this<HttpConnection> {
 public:
  HttpConnection(tcp::socket socket, const HttpServer::Handler& handler)
      : socket_(std::move(socket)), deadline_(socket_.get_executor()), handler_(&handler) {
    parser_.header_limit(HttpServer::kMaxHeaderBytes);
    parser_.body_limit(HttpServer::kMaxBodyBytes);
  }

  void read() {
    limit_time();
    http::async_read(
        socket_, buffer_, parser_,
        [self = shared_from_this()](Failure failure, std::size_t) { self->answer(failure); });
  }

  void close() {
    Failure ignored;
    std::ignore = socket_.close(ignored);
  }

 private:
  void limit_time() {
    deadline_.expires_after(std::chrono::microseconds(HttpServer::kTimeLimit.micros()));
    deadline_.async_wait([weak = weak_from_this()](Failure cancelled) {
      if (const auto self = weak.lock(); self && !cancelled) self->close();
    });
  }

  void answer(Failure failure) {
    if (failure) {
      const int status = failure == http::error::body_limit     ? 413
                         : failure == http::error::header_limit ? 431
                                                                : 400;
      write(HttpResponse::error(status, failure.message()));
      return;
    }
    try {
      (*handler_)(
          plain_request(parser_.release()),
          [self = shared_from_this()](HttpResponse response) { self->write(std::move(response)); });
    } catch (const InputError& error) {
      write(HttpResponse::error(400, error.what()));
    }
  }

  void write(HttpResponse response) {
    response_.result(response.status);
    response_.keep_alive(false);
    response_.set(http::field::content_type, response.type);
    response_.set(http::field::cache_control, "no-store");
    response_.set("X-Content-Type-Options", "nosniff");
    response_.set("Content-Security-Policy",
                  "default-src 'self'; img-src data:; frame-ancestors 'none'; form-action 'none'");
    if (response.status == 401) response_.set(http::field::www_authenticate, "Bearer");
    response_.body() = std::move(response.body);
    response_.prepare_payload();
    limit_time();
    http::async_write(socket_, response_,
                      [self = shared_from_this()](Failure failure, std::size_t) {
                        std::ignore = self->socket_.shutdown(tcp::socket::shutdown_send, failure);
                        self->drain();
                      });
  }

  /// Closing with unread bytes would reset the connection, and the client might lose the response.
  void drain() {
    socket_.async_read_some(buffer_.prepare(HttpServer::kMaxHeaderBytes),
                            [self = shared_from_this()](Failure failure, std::size_t) {
                              if (!failure) self->drain();
                            });
  }

  tcp::socket socket_;
  boost::asio::steady_timer deadline_;
  const HttpServer::Handler* handler_;
  boost::beast::flat_buffer buffer_;
  http::request_parser<http::string_body> parser_;
  http::response<http::string_body> response_;
};

HttpResponse HttpResponse::error(int status, const std::string& reason) {
  return {status, Json::object({{"error", reason}}).document()};
}

class HttpServer::Acceptor {
 public:
  Acceptor(EventLoop& loop, const ListenAddress& address, Handler handler)
      : acceptor_(loop.asio(), {boost::asio::ip::make_address_v4(address.ip), address.port}),
        handler_(std::move(handler)) {
    accept();
  }

 private:
  void accept() {
    acceptor_.async_accept([this](Failure failure, tcp::socket socket) {
      if (failure == boost::asio::error::operation_aborted) return;
      if (!failure) admit(std::make_shared<HttpConnection>(std::move(socket), handler_));
      accept();
    });
  }

  void admit(const std::shared_ptr<HttpConnection>& connection) {
    std::erase_if(open_, [](const std::weak_ptr<HttpConnection>& each) { return each.expired(); });
    if (open_.size() == kMaxConnections) {
      open_.front().lock()->close();
      open_.pop_front();
    }
    open_.push_back(connection);
    connection->read();
  }

  tcp::acceptor acceptor_;
  Handler handler_;
  std::deque<std::weak_ptr<HttpConnection>> open_;
};

HttpServer::HttpServer(EventLoop& loop, const ListenAddress& address, Handler handler) {
  try {
    acceptor_ = std::make_unique<Acceptor>(loop, address, std::move(handler));
  } catch (const boost::system::system_error& error) {
    throw std::runtime_error(fmt::format("cannot listen on {}:{}: {}", address.ip, address.port,
                                         error.code().message()));
  }
}

HttpServer::~HttpServer() = default;

}  // namespace takt
