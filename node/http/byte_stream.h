#pragma once

#include <boost/asio/ip/tcp.hpp>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "node/http/tls_context.h"

namespace takt {

/// A server's end of a TCP connection, with or without TLS. One operation may run at a time. Its
/// callback is called from the loop, and must keep the stream and the operation's bytes alive.
class ByteStream {
 public:
  enum class Result : std::uint8_t {
    done,
    failed,
    /// The client speaks plain HTTP to a TLS port. The stream then continues without TLS, so that
    /// the client can be told.
    needs_tls,
  };
  using Callback = std::function<void(Result)>;

  ByteStream(boost::asio::ip::tcp::socket socket, const std::optional<TlsContext>& tls);
  ByteStream(const ByteStream&) = delete;
  ByteStream& operator=(const ByteStream&) = delete;
  ~ByteStream();

  /// Appends at least one byte to `bytes`. The first call also does the handshake of TLS.
  void read_some(std::string& bytes, Callback callback);
  void write(std::string_view bytes, Callback callback);
  /// Ends this side, and discards what arrives until the client has ended its own. Closing with
  /// unread bytes would reset the connection, and the client might lose the response.
  void finish(Callback callback);
  /// Makes the operation that is running fail.
  void close();

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace takt
