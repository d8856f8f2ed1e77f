#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace takt {

/// The path and the query of an HTTP request, with their `%` escapes decoded.
struct RequestTarget {
  std::vector<std::string> path;             ///< the segments that are not empty
  std::map<std::string, std::string> query;  ///< with no empty pair; the last value counts
};

/// Splits the target before it decodes it, so `%2F` stays inside its segment. A `+` is a space in
/// the query, as browsers write it, but not in the path. Characters that a client should have
/// escaped are accepted as they are. It throws `InputError` if a `%` is not followed by two
/// hexadecimal digits.
RequestTarget parse_request_target(std::string_view target);

}  // namespace takt
