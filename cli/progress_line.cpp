#include "cli/progress_line.h"

#include <fmt/core.h>
#include <unistd.h>

#include <iostream>

namespace takt::cli {
namespace {

constexpr std::chrono::milliseconds kFirstAfter{1000};
constexpr std::chrono::milliseconds kOnTerminalEvery{200};
constexpr std::chrono::milliseconds kInLogEvery{5000};
constexpr const char* kClearLine = "\r\x1b[K";

}  // namespace

ProgressLine::ProgressLine(TimeUnit unit)
    : unit_(unit),
      on_terminal_(isatty(STDERR_FILENO) == 1),
      next_(std::chrono::steady_clock::now() + kFirstAfter) {}

ProgressLine::~ProgressLine() {
  if (shown_ && on_terminal_) std::cerr << kClearLine;
}

void ProgressLine::show(const RunProgress& progress) {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_) return;
  next_ = now + (on_terminal_ ? kOnTerminalEvery : kInLogEvery);
  shown_ = true;
  std::cerr << fmt::format("{}{} {:.0f}: {}{} orders closed, {} operations{}",
                           on_terminal_ ? kClearLine : "", name_of(unit_),
                           progress.now.since_zero() / length_of(unit_), progress.closed,
                           progress.orders ? fmt::format(" of {}", *progress.orders) : "",
                           progress.operations, on_terminal_ ? "" : "\n");
}

}  // namespace takt::cli
