#include "shop/check.h"

#include <fmt/core.h>

#include <string_view>

namespace takt {

void fail_check(const char* invariant, const char* condition, const char* file, int line) {
  const std::string_view path = file;
  throw InvariantError(fmt::format("invariant violated: {} ({} is false at {}:{})", invariant,
                                   condition, path.substr(path.rfind('/') + 1), line));
}

}  // namespace takt
