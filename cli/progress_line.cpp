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

ProgressLine::ProgressLine()
    : on_terminal_(isatty(STDERR_FILENO) == 1),
      next_(std::chrono::steady_clock::now() + kFirstAfter) {}

ProgressLine::~ProgressLine() {
  if (shown_ && on_terminal_) std::cerr << kClearLine;
}

void ProgressLine::show_text(const std::string& text) {
  if (is_due()) write(text);
}

bool ProgressLine::is_due() {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_) return false;
  next_ = now + (on_terminal_ ? kOnTerminalEvery : kInLogEvery);
  shown_ = true;
  return true;
}

void ProgressLine::write(const std::string& text) const {
  std::cerr << (on_terminal_ ? kClearLine + text : text + "\n");
}

void ProgressLine::show(const RunProgress& progress, TimeUnit unit) {
  if (!is_due()) return;
  write(fmt::format("{} {:.0f}: {}{} orders closed, {} operations", name_of(unit),
                    progress.now.since_zero() / length_of(unit), progress.closed,
                    progress.orders ? fmt::format(" of {}", *progress.orders) : "",
                    progress.operations));
}

void ProgressLine::show_count(std::size_t done, std::size_t all, std::string_view what) {
  if (is_due()) write(fmt::format("{} of {} {}", done, all, what));
}

}  // namespace takt::cli
