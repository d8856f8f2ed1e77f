#include "node/transport/listen_address.h"

#include <boost/asio/ip/address_v4.hpp>

#include "shop/text.h"

namespace takt {

std::optional<ListenAddress> ListenAddress::parse(const std::string& text) {
  const std::size_t colon = text.rfind(':');
  boost::system::error_code failure;
  boost::asio::ip::make_address_v4(text.substr(0, colon), failure);
  const std::int64_t port =
      colon == std::string::npos ? 0 : parse_integer(text.substr(colon + 1)).value_or(0);
  if (failure || port < 1 || port > UINT16_MAX) return std::nullopt;
  return ListenAddress{text.substr(0, colon), static_cast<std::uint16_t>(port)};
}

ListenAddress read_listen_address(const std::string& text, const SourceLocation& location) {
  if (const auto address = ListenAddress::parse(text)) return *address;
  throw InputError(location, quote(text) +
                                 " is not an address to listen on; write one as 127.0.0.1:8080, or "
                                 "0.0.0.0:8080 for every network");
}

}  // namespace takt
