#pragma once

#include <fmt/core.h>

#include <bit>
#include <cstdint>
#include <string>
#include <utility>

#include "node/system/log.h"

namespace takt {

/// Counts the messages and connections that a process has refused. It logs the first, the second,
/// the fourth and so on, so that a flood cannot fill the log. One thread at a time may use it.
class RefusalCounter {
 public:
  explicit RefusalCounter(std::string owner) : owner_(std::move(owner)) {}

  void note(std::string_view reason) {
    if (!std::has_single_bit(++count_)) return;
    log_line(fmt::format("{}: refusal {}: {}", owner_, count_, reason));
  }
  std::uint64_t count() const { return count_; }

  /// Counts a message that could not be sent, because its receiver is unknown.
  void note_dropped(std::string_view receiver) {
    if (!std::has_single_bit(++dropped_)) return;
    log_line(
        fmt::format("{}: dropped message {}: this computer does not know {}; install the last "
                    "deployment on it",
                    owner_, dropped_, receiver));
  }
  std::uint64_t dropped() const { return dropped_; }

 private:
  std::string owner_;
  std::uint64_t count_ = 0;
  std::uint64_t dropped_ = 0;
};

}  // namespace takt
