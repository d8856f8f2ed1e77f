#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "agents/agent.h"

namespace takt {

/// The virtual clock, and all that is yet to happen on it.
///
/// Each sender's events keep their order. Only alarms for a later time touch the heap.
class Agenda {
 public:
  Time now() const { return now_; }

  /// One for a time that has passed rings in this instant.
  void add(const Alarm& alarm);
  /// A letter that the network delivers at a later time. Times never fall from call to call.
  void add(Time at, Letter letter);

  /// The next time at which anything is due, if there is one.
  std::optional<Time> next_time() const;
  /// Moves to `next_time`, and appends the letters that arrive then.
  void advance(std::vector<Letter>& round);
  /// Appends this instant's alarms of the first reason that has any, or returns false.
  bool ring(std::vector<Letter>& round);

 private:
  struct Pending {
    Alarm alarm;
    std::uint64_t entered = 0;
  };
  struct IsLater {
    bool operator()(const Pending& a, const Pending& b) const {
      return a.alarm.at != b.alarm.at ? a.alarm.at > b.alarm.at : a.entered > b.entered;
    }
  };
  struct Travelling {
    Time at;
    Letter letter;
  };

  Time now_;
  std::uint64_t entered_ = 0;
  std::vector<Pending> later_;
  std::array<std::vector<Alarm>, Wake::kReasons> due_;
  std::uint32_t reasons_due_ = 0;  // a bit for each of `due_` that holds any
  std::vector<Travelling> travelling_;
  std::size_t arrived_ = 0;
};

}  // namespace takt
