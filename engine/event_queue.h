#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "agents/agent.h"

namespace takt {

/// The virtual clock and its future events: alarms, and messages that the network has delayed.
///
/// Events for the same time keep the order in which they were added. An alarm for the present
/// instant bypasses the heap. One thread at a time may use the queue.
class EventQueue {
 public:
  explicit EventQueue(Time start = {}) : now_(start) {}

  Time now() const { return now_; }

  /// An alarm for the present time or earlier is due in this instant.
  void add(const Alarm& alarm);
  /// Adds a message that arrives at `at`, which must be later than `now`.
  void add(Time at, Letter letter);

  /// The time of the first event after this instant, if there is one.
  std::optional<Time> next_time() const {
    return heap_.empty() ? std::nullopt : std::optional(heap_.front().at);
  }
  /// The time of the first such event that `counts`, or `kNever`. It passes over all events, and
  /// gives null for a message.
  Time next_time_of(bool (*counts)(const Alarm*)) const;
  bool has_event_by(Time limit) const { return !heap_.empty() && heap_.front().at <= limit; }
  /// Moves the clock to `next_time`, which must exist. It appends the messages that arrive then to
  /// `round`, and makes that time's alarms due.
  void advance(std::vector<Letter>& round);
  bool has_due_alarms() const { return reasons_due_ != 0; }
  /// Returns the due alarms of the first `Wake::Reason` that has any, or null if none is due. The
  /// list belongs to the queue. The caller must empty it before it adds another alarm.
  std::vector<Alarm>* take_due_alarms();

 private:
  /// An element of the heap. It only refers to its event, so that it is quick to move.
  struct Entry {
    Time at;
    std::uint32_t slot = 0;
  };
  struct Event {
    std::uint64_t sequence = 0;
    Alarm alarm;
    bool is_letter = false;
  };

  /// Returns the slot of the new event.
  std::uint32_t push_event(Time at, bool is_letter);
  std::uint32_t pop_first();
  void take(std::uint32_t slot, std::vector<Letter>& round);
  void take_simultaneous(std::uint32_t first, std::vector<Letter>& round);
  void make_due(const Alarm& alarm);

  Time now_;
  std::uint64_t sequence_ = 0;
  std::vector<Entry> heap_;
  std::vector<Event> events_;
  std::vector<std::optional<Letter>>
      letters_;  ///< By slot. They lie apart, because they are large.
  std::vector<std::uint32_t> free_;
  std::vector<std::uint32_t> taken_;
  std::array<std::vector<Alarm>, Wake::kReasons> due_;
  std::uint32_t reasons_due_ = 0;  ///< One bit for each list in `due_` that has alarms.
};

}  // namespace takt
