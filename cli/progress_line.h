#pragma once

#include <chrono>

#include "sim/simulation.h"

namespace takt::cli {

/// Shows a long run's progress on standard error: one line that rewrites itself on a terminal, and
/// otherwise a line now and then. A short run shows nothing.
class ProgressLine {
 public:
  explicit ProgressLine(TimeUnit unit);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(const RunProgress& progress);

 private:
  TimeUnit unit_;
  bool on_terminal_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace takt::cli
