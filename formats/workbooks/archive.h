#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>

#include "formats/xml.h"
#include "shop/input_error.h"

struct zip;

// Reads XML files from a zip archive, which is how `.xlsx` and `.ods` workbooks are stored.
namespace takt {

/// The limit on the total unpacked size of all that is read from one archive.
inline constexpr std::size_t kMaxUnpackedBytes = std::size_t{1} << 30U;

/// A zip archive of XML files, which are parsed as they are unpacked. A file's name is a path from
/// the root. Its case, its percent-encoding and the direction of its slashes do not matter.
///
/// The caller's bytes must outlive it. It throws `InputError` if the archive is damaged, is
/// encrypted or exceeds a limit. One thread at a time may use it.
class Archive {
 public:
  Archive(std::string_view bytes, std::string path);

  bool has(std::string_view member) const;
  /// Parses the file called `member`, if there is one, and passes its elements to `reader`.
  void read(std::string_view member, const XmlReader& reader);
  const std::string& path() const { return path_; }

 private:
  std::string path_;
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  std::unordered_map<std::string, std::uint64_t> indices_;
  std::size_t unpacked_ = 0;
};

/// The errors for a workbook that cannot be read.
InputError damaged_workbook(const std::string& path, const XmlError& error);
InputError encrypted_workbook(const std::string& path);

}  // namespace takt
