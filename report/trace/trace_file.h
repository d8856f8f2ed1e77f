#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace takt {

/// A file or a pipe that is written in blocks, as a run goes on. An older file stays as it is until
/// the first block, so a run that cannot start destroys nothing.
///
/// Every failure throws `std::system_error`, naming the path.
class TraceFile {
 public:
  explicit TraceFile(std::filesystem::path path);
  TraceFile(const TraceFile&) = delete;
  TraceFile& operator=(const TraceFile&) = delete;
  /// Without `close`, it still tries to write what it has, since that may show why a run failed.
  ~TraceFile();

  void write(std::string_view text);
  /// It returns once everything is on the disk.
  void close();

 private:
  /// Returns false, and sets `errno`, if it fails.
  bool flush();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  int descriptor_ = -1;
  bool is_new_ = false;
  bool is_regular_ = false;
  bool has_begun_ = false;
  std::string block_;
};

}  // namespace takt
