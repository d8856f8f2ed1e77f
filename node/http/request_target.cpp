#include "node/http/request_target.h"

#include <boost/url/pct_string_view.hpp>

#include "shop/input_error.h"
#include "shop/text.h"

namespace takt {
namespace {

std::string url_decoded(std::string_view text, bool is_in_query) {
  const auto encoded = boost::urls::make_pct_string_view(text);
  if (!encoded) throw InputError({}, "the address has a bad % escape");
  boost::urls::encoding_opts options;
  options.space_as_plus = is_in_query;
  return encoded->decode(options);
}

}  // namespace

// Boost.URL's parsers follow RFC 3986, and would refuse an order id such as `A[1]` or `Größe` that
// a client sends without escapes. So only its decoder is used.
RequestTarget parse_request_target(std::string_view target) {
  RequestTarget parsed;
  const std::size_t mark = target.find('?');
  for (const std::string_view segment : split(target.substr(0, mark), '/')) {
    if (!segment.empty()) parsed.path.push_back(url_decoded(segment, false));
  }
  if (mark == std::string_view::npos) return parsed;
  for (const std::string_view pair : split(target.substr(mark + 1), '&')) {
    if (pair.empty()) continue;
    const std::size_t equals = pair.find('=');
    parsed.query[url_decoded(pair.substr(0, equals), true)] =
        equals == std::string_view::npos ? "" : url_decoded(pair.substr(equals + 1), true);
  }
  return parsed;
}

}  // namespace takt
