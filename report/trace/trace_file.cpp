#include "report/trace/trace_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace takt {
namespace {

constexpr std::size_t kTraceBlockBytes = std::size_t{64} << 10U;

}  // namespace

TraceFile::TraceFile(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code ignored;
  is_new_ = !std::filesystem::exists(std::filesystem::symlink_status(path_, ignored));
  descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail();
  is_regular_ = std::filesystem::is_regular_file(path_, ignored);
}

TraceFile::~TraceFile() {
  if (descriptor_ < 0) return;
  if (!block_.empty()) flush();
  ::close(descriptor_);
  if (is_new_ && !has_begun_) unlink(path_.c_str());
}

void TraceFile::write(std::string_view text) {
  block_ += text;
  if (block_.size() >= kTraceBlockBytes && !flush()) fail();
}

void TraceFile::close() {
  if (!flush() || (is_regular_ && fsync(descriptor_) != 0)) fail();
  if (::close(std::exchange(descriptor_, -1)) != 0) fail();
}

bool TraceFile::flush() {
  if (!std::exchange(has_begun_, true) && is_regular_ && ftruncate(descriptor_, 0) != 0)
    return false;
  while (!block_.empty()) {
    const ssize_t written = ::write(descriptor_, block_.data(), block_.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) block_.erase(0, written);
  }
  return true;
}

void TraceFile::fail() const {
  const int error = errno;
  throw std::system_error(error, std::generic_category(),
                          fmt::format("cannot write the trace '{}'", path_.string()));
}

}  // namespace takt
