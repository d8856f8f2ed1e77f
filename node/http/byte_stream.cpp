#include "node/http/byte_stream.h"

#include <array>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/write.hpp>
#include <tuple>
#include <utility>

namespace takt {

struct ByteStream::Impl {
  using Socket = boost::asio::ip::tcp::socket;
  using Failure = boost::system::error_code;

  explicit Impl(Socket connected) : socket(std::move(connected)) {}

  void drain(Callback callback) {
    socket.async_read_some(boost::asio::buffer(block),
                           [this, callback = std::move(callback)](Failure failure, std::size_t) {
                             failure ? callback(Result::done) : drain(callback);
                           });
  }

  Socket socket;
  std::optional<boost::asio::ssl::stream<Socket&>> tls;
  bool awaits_handshake = false;
  std::array<char, std::size_t{8} << 10> block{};
};

ByteStream::ByteStream(boost::asio::ip::tcp::socket socket, const std::optional<TlsContext>& tls)
    : impl_(std::make_unique<Impl>(std::move(socket))) {
  Impl::Failure ignored;
  std::ignore = impl_->socket.set_option(boost::asio::ip::tcp::no_delay(true), ignored);
  if (!tls) return;
  impl_->tls.emplace(impl_->socket, SSL_new(tls->openssl()));
  impl_->awaits_handshake = true;
}

ByteStream::~ByteStream() = default;

void ByteStream::read_some(std::string& bytes, Callback callback) {
  if (std::exchange(impl_->awaits_handshake, false)) {
    impl_->tls->async_handshake(
        boost::asio::ssl::stream_base::server,
        [this, &bytes, callback = std::move(callback)](Impl::Failure failure) {
          if (!failure) return read_some(bytes, callback);
          const bool is_plain = failure.category() == boost::asio::error::get_ssl_category() &&
                                ERR_GET_REASON(failure.value()) == SSL_R_HTTP_REQUEST;
          if (is_plain) impl_->tls.reset();
          callback(is_plain ? Result::needs_tls : Result::failed);
        });
    return;
  }
  auto append = [this, &bytes, callback = std::move(callback)](Impl::Failure failure,
                                                               std::size_t count) {
    bytes.append(impl_->block.data(), count);
    callback(failure ? Result::failed : Result::done);
  };
  const auto block = boost::asio::buffer(impl_->block);
  impl_->tls ? impl_->tls->async_read_some(block, std::move(append))
             : impl_->socket.async_read_some(block, std::move(append));
}

void ByteStream::write(std::string_view bytes, Callback callback) {
  auto report = [callback = std::move(callback)](Impl::Failure failure, std::size_t) {
    callback(failure ? Result::failed : Result::done);
  };
  const auto block = boost::asio::buffer(bytes);
  impl_->tls ? boost::asio::async_write(*impl_->tls, block, std::move(report))
             : boost::asio::async_write(impl_->socket, block, std::move(report));
}

void ByteStream::finish(Callback callback) {
  auto end_socket = [this, callback = std::move(callback)](Impl::Failure ignored) {
    std::ignore = impl_->socket.shutdown(Impl::Socket::shutdown_send, ignored);
    impl_->drain(callback);
  };
  impl_->tls ? impl_->tls->async_shutdown(std::move(end_socket)) : end_socket({});
}

void ByteStream::close() {
  Impl::Failure ignored;
  std::ignore = impl_->socket.close(ignored);
}

}  // namespace takt
