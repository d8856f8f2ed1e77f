#include "shop/limits.h"

#include "shop/text.h"

namespace takt {

bool is_name(std::string_view text) {
  return !trim(text).empty() && text.size() <= kLongestName && is_printable(text);
}

}  // namespace takt
