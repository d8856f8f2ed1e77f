#pragma once

#include <mutex>
#include <optional>
#include <thread>

#include "node/mtconnect/stream.h"

namespace takt::mtconnect {

/// Follows a stream on a thread of its own, so that a slow agent delays nothing else.
class StreamThread {
 public:
  struct Update {
    std::vector<Change> changes;
    /// The place after those changes. It is empty if the agent has not answered since the last
    /// call.
    std::optional<Cursor> cursor;
    /// Why the agent does not answer. It is empty until that has lasted for the timeout.
    std::string problem;
  };

  StreamThread(Source source, Cursor cursor);

  /// Returns what has happened since the last call. It does not wait.
  Update take();

 private:
  void follow(Cursor cursor, const std::stop_token& stop);

  Source source_;
  /// Guards the next two members.
  std::mutex mutex_;
  Update update_;
  Time answered_;
  std::jthread thread_;
};

}  // namespace takt::mtconnect
