#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "agents/agent.h"
#include "coordinator/order_book.h"

namespace takt {

/// The past of a running shop. It numbers and stores events, moves closed orders to the archive,
/// and lets both expire. In memory it keeps only what may not be committed yet.
///
/// A host without a journal gets no history from it, but can still read its archive.
class History {
 public:
  explicit History(Duration retention) : retention_(retention) {}

  void recall(const ArchiveTotals& totals) { totals_ = totals; }
  void recall(const EventCursor& cursor) { cursors_[cursor.machine] = cursor; }

  /// Returns an event of the whole order, with its present terms.
  static HistoryEvent event_of(HistoryEvent::Type type, const BookedOrder& order, Time time);
  /// Returns an event of the attempt that is in doubt.
  static HistoryEvent event_of(HistoryEvent::Type type, const Job& doubted, Time now);

  void record(HistoryEvent event, Turn& turn);
  /// Records the events of the batch that are new, acknowledges it, and returns those events.
  std::vector<HistoryEvent> on_batch(MachineId machine, const EventBatch& batch, Turn& turn);

  /// Notes that events of the machine may never come, for the orders below `next_order`.
  void note_gap(MachineId machine, OrderNumber next_order, Turn& turn);
  bool has_gap(MachineId machine, OrderNumber order) const;

  /// Call it when an order has closed, and at a restart for each closed order that is in the book.
  /// A completed order gets its last event only after those of its operations, unless they are
  /// overdue: a job may reach the coordinator before its machines' events do.
  void on_closed(const BookedOrder& order, Turn& turn);
  /// Archives the closed orders that need wait no longer. Call it at the end of each turn.
  void archive_orders(const OrderBook& book, Turn& turn);
  /// Returns the archived orders that have surely been committed, so that the book may forget them.
  std::vector<OrderNumber> on_heartbeat(const OrderBook& book, Turn& turn);

  void on_clock_step(Duration step) { running_since_ += step; }

  bool is_archived(OrderNumber number) const { return archived_.contains(number); }
  std::uint64_t last_event() const { return totals_.last_event; }
  /// As `ArchiveReader::events`, but it includes those that are not committed yet.
  std::vector<HistoryEvent> events(ArchiveReader::EventFilter filter, const Turn& turn) const;
  std::vector<HistoryEvent> events_of(OrderNumber order, const Turn& turn) const {
    return events({.order = order}, turn);
  }

 private:
  struct ClosingOrder {
    std::int64_t missing_events = 0;
    std::uint64_t last_beat = 0;  ///< It waits no longer than until this heartbeat.
  };

  void expire(const OrderBook& book, Turn& turn) const;

  Duration retention_;
  ArchiveTotals totals_;
  std::map<MachineId, EventCursor> cursors_;
  std::uint64_t beats_ = 0;
  Time running_since_;
  std::map<OrderNumber, ClosingOrder> closing_;
  std::set<OrderNumber> ready_;
  // What was stored at each count of heartbeats. The host commits between any two heartbeats.
  std::map<OrderNumber, std::uint64_t> archived_;
  std::deque<std::pair<std::uint64_t, HistoryEvent>> recent_;
};

}  // namespace takt
