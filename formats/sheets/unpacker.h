#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

// Unpacks a table or a log that was compressed with gzip, or put into a zip archive.
namespace takt {

/// Gives the content of a file in pieces, so that it is never all in memory. The file may be plain,
/// gzipped, or the one table in a zip archive. A workbook counts as a plain file.
///
/// The caller's bytes must outlive it. It throws `InputError` if the file is damaged, or unpacks to
/// more than `limit` bytes. One thread at a time may use it.
class Unpacker {
 public:
  Unpacker(std::string_view bytes, std::string path, std::size_t limit);
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  ~Unpacker();

  bool is_packed() const;
  /// Returns up to 64 KiB, which are valid until the next call. It is empty at the end.
  std::string_view next();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

/// Returns the whole content of a packed file, or nothing for a plain one. The limit is
/// `kMaxFileBytes`.
std::optional<std::string> unpack(std::string_view bytes, const std::string& path);

}  // namespace takt
