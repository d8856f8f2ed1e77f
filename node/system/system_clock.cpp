#include "node/system/system_clock.h"

#include <chrono>

#include "node/system/event_loop.h"

namespace takt {
namespace {

/// Smaller steps are followed once they add up to this.
constexpr Duration kSmallestClockStep = kMillisecond * 250;

Duration read_clock_offset() {
  // A process that is paused between two readings would see a step that never happened.
  while (true) {
    const Time before = link_time();
    const auto since_1970 = std::chrono::duration_cast<std::chrono::microseconds>(
        std::chrono::system_clock::now().time_since_epoch());
    if (link_time() - before < kSmallestClockStep / 10)
      return Time(Duration(since_1970.count())) - before;
  }
}

}  // namespace

SystemClock::SystemClock() : offset_(read_clock_offset()) {}

Time SystemClock::now() const {
  return link_time() + offset_;
}

std::optional<Duration> SystemClock::take_step() {
  const Duration step = read_clock_offset() - offset_;
  if (step.abs() < kSmallestClockStep) return std::nullopt;
  offset_ += step;
  return step;
}

}  // namespace takt
