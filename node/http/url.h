#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace takt {

/// The parts of a server's URL, such as "http://192.0.2.5:5000/Mill".
struct Url {
  std::string scheme;  ///< In lower case.
  std::string host;    ///< An IPv6 address has no brackets.
  int port = 0;        ///< It is 0 if the URL has none.
  std::string path;    ///< Still percent-encoded, and with no slash at its end.
  bool has_user = false;
  bool has_query = false;

  /// The result is empty unless `text` has a scheme and a host, and any port is from 1 to 65535.
  static std::optional<Url> parse(std::string_view text);
};

}  // namespace takt
