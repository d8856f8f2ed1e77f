#pragma once

#include <chrono>
#include <string>

#include "sim/simulation.h"

namespace takt::cli {

/// Shows a long run's progress on standard error: one line that rewrites itself on a terminal, and
/// otherwise a line now and then. A short run shows nothing.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(const RunProgress& progress, TimeUnit unit);
  void show_count(std::size_t done, std::size_t all, std::string_view what);
  void show_text(const std::string& text);

 private:
  bool is_due();
  void write(const std::string& text) const;

  bool on_terminal_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace takt::cli
