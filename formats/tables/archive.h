#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "formats/xml.h"

struct zip;

// Reads XML files from a zip archive, which is how an `.xlsx` workbook is stored.
namespace takt {

/// The limit on the total unpacked size of all that is read from one archive.
inline constexpr std::size_t kMaxUnpackedBytes = std::size_t{1} << 30U;

/// A zip archive of XML files, which are parsed as they are unpacked. The caller's bytes must
/// outlive it. It throws `InputError` if the archive is damaged or exceeds a limit. One thread at a
/// time may use it.
class Archive {
 public:
  Archive(std::string_view bytes, std::string path);

  /// Parses the file called `member`, and passes its elements to `reader`. It returns false if
  /// there is no such file.
  bool read(const std::string& member, const XmlReader& reader);

 private:
  std::string path_;
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  std::size_t unpacked_ = 0;
};

}  // namespace takt
