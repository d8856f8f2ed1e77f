#include "node/system/embedded_files.h"

#include <map>

namespace takt {

std::optional<std::string_view> embedded_file(std::string_view name) {
  static const std::map<std::string_view, std::string_view> files = {
#include "embedded_files.inc"
  };
  const auto file = files.find(name);
  return file == files.end() ? std::nullopt : std::optional(file->second);
}

}  // namespace takt
