#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "agents/agent.h"

namespace takt {

/// The virtual clock, and all that is yet to happen on it.
///
/// Each sender's events keep their order. Only those for a later time touch the heap.
class EventQueue {
 public:
  explicit EventQueue(Time start = {}) : now_(start) {}

  Time now() const { return now_; }

  /// One for a time that has passed rings in this instant.
  void add(const Alarm& alarm);
  /// A letter that the network delivers at a later time.
  void add(Time at, Letter letter);

  /// The next time at which anything is due, if there is one.
  std::optional<Time> next_time() const {
    return heap_.empty() ? std::nullopt : std::optional(heap_.front().at);
  }
  /// Moves to `next_time`, and appends the letters that arrive then.
  void advance(std::vector<Letter>& round);
  /// This instant's alarms of the first reason that has any, or null. The caller empties the list.
  std::vector<Alarm>* ring();

 private:
  /// A place in the heap, which is small so that it is quick to move.
  struct Entry {
    Time at;
    std::uint32_t slot = 0;
  };
  struct Event {
    std::uint64_t sequence = 0;
    Alarm alarm;
    std::optional<Letter> letter;
  };

  Event& push_event(Time at);
  std::uint32_t pop_first();
  void make_due(const Alarm& alarm);

  Time now_;
  std::uint64_t sequence_ = 0;
  std::vector<Entry> heap_;
  std::vector<Event> events_;
  std::vector<std::uint32_t> free_;
  std::vector<std::uint32_t> taken_;
  std::array<std::vector<Alarm>, Wake::kReasons> due_;
  std::uint32_t reasons_due_ = 0;  // a bit for each of `due_` that holds any
};

}  // namespace takt
