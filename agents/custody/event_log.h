#pragma once

#include <deque>
#include <optional>

#include "agents/agent.h"

namespace takt {

/// A machine's part of the history. It turns the commands to the controller and its reports into
/// events, and keeps each event in the journal until the coordinator has stored it. No work ever
/// waits for that.
///
/// It belongs to the custodian and not to the agent, because a fenced machine forgets its jobs,
/// and must still report what it did with them.
class EventLog {
 public:
  /// The most events in one `EventBatch`.
  static constexpr std::size_t kBatchSize = 100;

  void recall(const EventLogState& state) { state_ = restored_ = state; }
  /// They must be restored in the order of their marks.
  void recall(const PendingEvent& pending) { pending_.push_back(pending); }

  /// Notes a command that may reach the controller. It must have a label.
  void on_start(const Start& start, std::uint32_t epoch, Turn& turn);
  /// Takes any message from the controller. Returns whether it has added an event.
  bool on_report(const Message& report, std::uint32_t epoch, Turn& turn);
  /// Keeps the length of the present attempt. Events that have happened keep their times.
  void on_clock_step(Duration step, Turn& turn);
  /// Drops the events that the coordinator has stored. Returns whether a full batch has gone, so
  /// that the next may be sent at once.
  bool on_stored(const EventsStored& stored, Turn& turn);

  /// The oldest pending events, if there are any.
  std::optional<EventBatch> batch() const;

 private:
  void on_work(std::uint64_t sequence, const WorkReport* work, Time now);
  void on_done(const Done& done, Time now);
  void on_condition(Condition condition, Time now);
  void run_timer(Time now);
  /// Adds an event of the present attempt.
  HistoryEvent& add_for_attempt(HistoryEvent::Type type, Time time, std::string user);
  HistoryEvent& add(HistoryEvent::Type type, Time time);
  /// Stores the state if it has changed, and completes and stores the events of this turn.
  bool store(std::uint32_t epoch, Turn& turn);

  EventLogState state_;
  EventLogState restored_;  ///< See `after_clock_step`.
  std::deque<PendingEvent> pending_;
  std::vector<HistoryEvent> added_;
  bool is_up_ = true;
  bool has_changed_ = false;
};

}  // namespace takt
