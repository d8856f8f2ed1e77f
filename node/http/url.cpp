#include "node/http/url.h"

#include <fmt/core.h>

#include <boost/url/parse.hpp>

#include "shop/text.h"

namespace takt {

std::optional<Url> Url::parse(std::string_view text) {
  // People write a device's name in the path as it is, with spaces or accents.
  std::string encoded;
  for (const char c : text) {
    const bool is_plain =
        c > ' ' && c <= '~' && std::string_view(R"("<>\^`{|})").find(c) == std::string_view::npos;
    encoded += is_plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  const auto parsed = boost::urls::parse_uri(encoded);
  if (!parsed || parsed->encoded_host().empty()) return std::nullopt;
  if (!parsed->port().empty() && parsed->port_number() == 0) return std::nullopt;
  std::string path(parsed->encoded_path());
  while (path.ends_with('/')) path.pop_back();
  return Url{lower_case(std::string(parsed->scheme())),
             parsed->host_address(),
             parsed->port_number(),
             std::move(path),
             parsed->has_userinfo(),
             parsed->has_query() || parsed->has_fragment()};
}

}  // namespace takt
