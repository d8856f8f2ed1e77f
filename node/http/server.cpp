#include "node/http/server.h"

#include <fmt/chrono.h>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <ctime>
#include <deque>

#include "formats/json.h"
#include "node/http/byte_stream.h"
#include "node/http/request_target.h"
#include "shop/input_error.h"
#include "shop/text.h"

namespace takt {
namespace {

namespace http = boost::beast::http;
using boost::asio::ip::tcp;
using Failure = boost::system::error_code;

HttpRequest request_without_body(const http::request_header<>& in) {
  RequestTarget target = parse_request_target(in.target());
  HttpRequest request{.method = in.method_string(),
                      .path = std::move(target.path),
                      .query = std::move(target.query),
                      .is_http_1_0 = in.version() == 10};
  for (const auto& field : in) {
    std::string& value = request.headers[lower_case(field.name_string())];
    value.append(value.empty() ? "" : ", ").append(std::string_view(field.value()));
  }
  return request;
}

std::string response_header(const HttpResponse& response) {
  std::string text = fmt::format(
      "HTTP/1.1 {} {}\r\n"
      "Date: {:%a, %d %b %Y %H:%M:%S} GMT\r\n"
      "Connection: close\r\n"
      "Content-Type: {}\r\n"
      "Content-Length: {}\r\n"
      "Cache-Control: no-store\r\n"
      "X-Content-Type-Options: nosniff\r\n"
      "Content-Security-Policy: "
      "default-src 'self'; img-src data:; frame-ancestors 'none'; form-action 'none'\r\n",
      response.status,
      std::string_view(http::obsolete_reason(http::int_to_status(response.status))),
      fmt::gmtime(std::time(nullptr)), response.type, response.body.size());
  for (const auto& [name, value] : response.headers) text += fmt::format("{}: {}\r\n", name, value);
  return text + "\r\n";
}

}  // namespace

class HttpConnection : public std::enable_shared_from_this<HttpConnection> {
 public:
  HttpConnection(tcp::socket socket, const HttpServer::Service& service)
      : deadline_(socket.get_executor()),
        stream_(std::move(socket), service.tls),
        service_(&service) {
    parser_.header_limit(HttpServer::kMaxHeaderBytes);
    // The limit on the body is known only after the header.
    parser_.body_limit(UINT64_MAX);
  }

  void start() {
    limit_time(HttpServer::kRequestTimeLimit);
    read();
  }

  void close() { stream_.close(); }

 private:
  using Result = ByteStream::Result;

  void limit_time(Duration limit) {
    deadline_.expires_after(std::chrono::microseconds(limit.micros()));
    deadline_.async_wait([weak = weak_from_this()](Failure cancelled) {
      if (const auto self = weak.lock(); self && !cancelled) self->close();
    });
  }

  void read() {
    stream_.read_some(unparsed_, [self = shared_from_this()](Result result) {
      if (result == Result::needs_tls)
        return self->refuse(400, "this port uses TLS; begin the address with https://");
      if (result == Result::failed) return self->refuse(400, "the request is incomplete");
      try {
        self->parse();
      } catch (const InputError& error) {
        self->refuse(400, error.what());
      }
    });
  }

  /// Parses what has arrived, and then starts the next step.
  void parse() {
    while (!unparsed_.empty() && !parser_.is_done()) {
      Failure failure;
      unparsed_.erase(0, parser_.put(boost::asio::buffer(unparsed_), failure));
      if (failure == http::error::need_more) break;
      if (failure == http::error::body_limit) return refuse_long_body();
      if (failure)
        return refuse(failure == http::error::header_limit ? 431 : 400, failure.message());
      if (!request_ && parser_.is_header_done() && !accept_header()) return;
    }
    if (parser_.is_done()) return answer();
    // The parser sets no limit on the line before a chunk, or on the headers after the last one.
    if (unparsed_.size() > HttpServer::kMaxHeaderBytes) return refuse(431, "a header is too long");
    if (!std::exchange(owes_continue_, false)) return read();
    stream_.write("HTTP/1.1 100 Continue\r\n\r\n",
                  [self = shared_from_this()](Result) { self->read(); });
  }

  /// Returns false if it has refused the request.
  bool accept_header() {
    request_ = request_without_body(parser_.get());
    if (service_->max_body_bytes) max_body_bytes_ = service_->max_body_bytes(*request_);
    parser_.body_limit(max_body_bytes_);
    if (parser_.content_length().value_or(0) > max_body_bytes_) {
      refuse_long_body();
      return false;
    }
    // RFC 9110, section 10.1.1, says to ignore the expectation of an HTTP/1.0 request.
    if (request_->is_http_1_0 || request_->header("expect").empty()) return true;
    owes_continue_ = lower_case(request_->header("expect")) == "100-continue";
    if (!owes_continue_) refuse(417, "the header 'Expect' can only be '100-continue'");
    return owes_continue_;
  }

  void answer() {
    limit_time(HttpServer::kResponseTimeLimit);
    request_->body = std::move(parser_.get().body());
    service_->handler(*request_, [self = shared_from_this()](const HttpResponse& response) {
      self->write(response);
    });
  }

  void refuse_long_body() {
    refuse(413,
           fmt::format("the body has over {} KiB; send less at a time", max_body_bytes_ >> 10));
  }

  void refuse(int status, const std::string& reason) { write(HttpResponse::error(status, reason)); }

  void write(const HttpResponse& response) {
    response_ = response_header(response);
    if (parser_.get().method() != http::verb::head) response_ += response.body;
    stream_.write(response_, [self = shared_from_this()](Result result) {
      if (result != Result::done) return;
      self->limit_time(HttpServer::kRequestTimeLimit);
      self->stream_.finish([self](Result) {});
    });
  }

  boost::asio::steady_timer deadline_;
  ByteStream stream_;
  const HttpServer::Service* service_;
  std::string unparsed_;
  http::request_parser<http::string_body> parser_;
  std::optional<HttpRequest> request_;  ///< It is set once the header has arrived.
  std::size_t max_body_bytes_ = HttpServer::kMaxBodyBytes;
  bool owes_continue_ = false;
  std::string response_;
};

std::string_view HttpRequest::header(std::string_view name) const {
  const auto found = headers.find(name);
  return found == headers.end() ? std::string_view() : found->second;
}

HttpResponse HttpResponse::error(int status, const std::string& reason) {
  return {status, Json::object({{"error", reason}}).document()};
}

class HttpServer::Acceptor {
 public:
  Acceptor(EventLoop& loop, const ListenAddress& address, Service service)
      : acceptor_(loop.asio(), {boost::asio::ip::make_address_v4(address.ip), address.port}),
        service_(std::move(service)) {
    accept();
  }

 private:
  void accept() {
    acceptor_.async_accept([this](Failure failure, tcp::socket socket) {
      if (failure == boost::asio::error::operation_aborted) return;
      if (!failure) admit(std::make_shared<HttpConnection>(std::move(socket), service_));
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
    connection->start();
  }

  tcp::acceptor acceptor_;
  Service service_;
  std::deque<std::weak_ptr<HttpConnection>> open_;
};

HttpServer::HttpServer(EventLoop& loop, const ListenAddress& address, Service service) {
  try {
    acceptor_ = std::make_unique<Acceptor>(loop, address, std::move(service));
  } catch (const boost::system::system_error& error) {
    throw std::runtime_error(fmt::format("cannot listen on {}:{}: {}", address.ip, address.port,
                                         error.code().message()));
  }
}

HttpServer::~HttpServer() = default;

}  // namespace takt
