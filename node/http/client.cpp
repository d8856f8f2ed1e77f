#include "node/http/client.h"

#include <fmt/core.h>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>

#include "node/system/tcp.h"

namespace takt {

HttpResponse http_get(const std::string& host, int port, const std::string& target,
                      Duration timeout) {
  namespace beast = boost::beast;
  const std::string address = host_and_port(host, port);
  beast::http::request<beast::http::string_body> request(beast::http::verb::get, target, 11);
  request.set(beast::http::field::host, address);
  request.set(beast::http::field::accept, "application/xml, text/xml");
  request.keep_alive(false);
  beast::flat_buffer buffer;
  beast::http::response_parser<beast::http::string_body> parser;
  parser.body_limit(kMaxResponseBytes);

  boost::asio::io_context context;
  // Asio uses the protocol only to describe the endpoints, so this serves for IPv6 too.
  boost::asio::ip::tcp::socket socket(context, boost::asio::ip::tcp::v4(),
                                      connect_tcp(host, port, timeout));
  std::optional<beast::error_code> result;
  beast::error_code failure;
  beast::http::write(socket, request, failure);  // It is small enough not to block.
  if (failure) result = failure;
  if (!result) {
    beast::http::async_read(socket, buffer, parser,
                            [&](const beast::error_code& error, std::size_t) { result = error; });
    context.run_for(std::chrono::microseconds(timeout.micros()));
  }
  if (!result)
    throw std::runtime_error(
        fmt::format("{} gave no response in {} s", address, timeout / kSecond));
  if (*result)
    throw std::runtime_error(
        fmt::format("{} gave no HTTP response: {}", address, result->message()));
  return {static_cast<int>(parser.get().result_int()), std::move(parser.get().body())};
}

}  // namespace takt
