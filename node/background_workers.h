#pragma once

#include <cstdint>
#include <functional>
#include <future>
#include <list>
#include <map>
#include <string>
#include <string_view>

#include "node/system/event_loop.h"

namespace takt {

/// Runs long calculations, each on its own thread, so that none delays a heartbeat. One that throws
/// is logged and counted, and the process goes on.
///
/// Only the loop's thread may use it, and the loop must not run once it is destroyed. Its
/// destructor waits for the threads.
class BackgroundWorkers {
 public:
  /// Runs on a thread of its own, and returns what the loop must do with its result.
  using Work = std::function<std::function<void()>()>;

  /// The loop must outlive it.
  BackgroundWorkers(EventLoop& loop, std::function<void(const std::string&)> log)
      : loop_(&loop), log_(std::move(log)) {}

  /// If `work` throws, the loop calls `on_failure` with the reason. `name` must be a string
  /// literal.
  void run(std::string_view name, Work work, std::function<void(const std::string&)> on_failure);

  std::uint64_t failures() const { return failures_; }

 private:
  void note_failure(std::string_view name, const std::string& reason);

  EventLoop* loop_;
  std::function<void(const std::string&)> log_;
  std::uint64_t failures_ = 0;
  /// By name. A task may fail in the same way every few seconds, and that is logged only once.
  std::map<std::string_view, std::string> last_reasons_;
  std::list<std::future<void>> threads_;
};

}  // namespace takt
