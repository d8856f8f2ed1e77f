#include "node/storage/settings_file.h"

#include <fmt/core.h>

#include "formats/text_file.h"
#include "node/storage/checksum.h"
#include "shop/input_error.h"

namespace takt {
namespace {

/// The tag of field 1000, the length of its text, and the start of that text.
constexpr std::string_view kTrailerStart =
    "\xC2\x3E\x0E"
    "crc32:";
constexpr std::size_t kTrailerSize = kTrailerStart.size() + 8;

std::string trailer_of(std::string_view frame) {
  return fmt::format("{}{:08x}", kTrailerStart, crc32_of(frame));
}

}  // namespace

void write_settings_file(const NodeDirectory& node_directory, std::string_view frame) {
  node_directory.write(NodeDirectory::kSettings, std::string(frame) + trailer_of(frame));
}

std::string read_settings_file(const NodeDirectory& node_directory) {
  const std::string path = node_directory.path() / NodeDirectory::kSettings;
  std::string bytes = read_file(path);
  if (bytes.size() < kTrailerSize) return bytes;
  std::string frame = bytes.substr(0, bytes.size() - kTrailerSize);
  const std::string_view found = std::string_view(bytes).substr(frame.size());
  const std::string expected = trailer_of(frame);
  if (found == expected) return frame;
  // Either part shows that this is a trailer, so damage to one cannot make it pass for a field.
  if (!found.starts_with(kTrailerStart) && !found.ends_with(expected.substr(kTrailerStart.size())))
    return bytes;
  throw InputError({path},
                   "this file is damaged, because its checksum is wrong; put a good copy back, "
                   "from the deployment directory or a backup");
}

}  // namespace takt
