#include "node/system/trace_log.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <system_error>
#include <utility>

#include "node/system/event_loop.h"

namespace takt {
namespace {

struct TraceLogHeader {
  std::int64_t kind;
  std::int64_t time;
  std::int64_t sent;
  std::uint64_t size;
};
using TraceLogHeaderBytes = std::array<char, sizeof(TraceLogHeader)>;

std::system_error cannot_use_log(const std::filesystem::path& path) {
  const int error = errno;
  return {error, std::generic_category(), fmt::format("cannot use '{}'", path.string())};
}

}  // namespace

TraceLog::TraceLog(const std::filesystem::path& directory,
                   std::function<void(const std::string&)> on_failure)
    : path_(directory / fmt::format("{:020}", link_time().micros())),
      file_(path_, std::ios::binary),
      on_failure_(std::move(on_failure)) {
  if (!file_) give_up();
}

Time TraceLog::next_send_time() {
  Time now = link_time();
  while (now == last_send_) now = link_time();
  return last_send_ = now;
}

void TraceLog::add(const TraceLogEntry& entry) {
  if (!file_) return;
  const auto header = std::bit_cast<TraceLogHeaderBytes>(
      TraceLogHeader{static_cast<std::int64_t>(entry.kind), entry.time.micros(),
                     entry.sent.micros(), entry.data.size()});
  file_.write(header.data(), header.size());
  if (!(file_ << entry.data << std::flush)) give_up();
}

/// Removing the directory tells the reader, and works on a full disk.
void TraceLog::give_up() {
  on_failure_(cannot_use_log(path_).what());
  std::error_code ignored;
  std::filesystem::remove_all(path_.parent_path(), ignored);
}

TraceLogReader::TraceLogReader(const std::filesystem::path& directory) {
  if (!std::filesystem::exists(directory)) {
    throw std::runtime_error(
        "an agent could not write its part of the trace; set TMPDIR to a directory with more room");
  }
  unread_.assign(std::filesystem::directory_iterator(directory), {});
  std::ranges::sort(unread_, std::greater());
}

std::optional<TraceLogEntry> TraceLogReader::next() {
  while (true) {
    if (TraceLogHeaderBytes bytes{}; file_.read(bytes.data(), bytes.size())) {
      const auto header = std::bit_cast<TraceLogHeader>(bytes);
      TraceLogEntry entry{static_cast<TraceLogEntry::Kind>(header.kind),
                          Time(Duration(header.time)), Time(Duration(header.sent)),
                          std::string(header.size, '\0')};
      if (file_.read(entry.data.data(), std::ssize(entry.data))) return entry;
    }
    if (unread_.empty()) return std::nullopt;
    file_ = std::ifstream(unread_.back(), std::ios::binary);
    if (!file_) throw cannot_use_log(unread_.back());
    unread_.pop_back();
  }
}

}  // namespace takt
