#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "node/system/temporary_directory.h"
#include "node/wire/codec.h"
#include "report/trace/tracer.h"

namespace takt {

/// The temporary directory in which the agents of an emulation log their parts of a trace.
class TraceLogs {
 public:
  /// In real time: a message that has not arrived after this long counts as lost.
  static constexpr Duration kLongestLatency = kMinute * 10;

  /// `agents` are their addresses. It throws `std::system_error`.
  explicit TraceLogs(std::vector<std::string> agents);

  /// Where the agent with this index logs.
  std::filesystem::path directory(std::size_t agent) const;

  /// Gives the tracer what was sent and decided during `run`, which is in link time. The agents
  /// must have ended. It throws `std::runtime_error` if a log is incomplete, or if the tracer does.
  void merge(Interval run, const ClockMapping& clock, Codec& codec, Tracer& tracer) const;

 private:
  std::vector<std::string> agents_;
  TemporaryDirectory root_;
};

}  // namespace takt
