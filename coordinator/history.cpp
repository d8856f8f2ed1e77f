#include "coordinator/history.h"

#include <algorithm>
#include <utility>

namespace takt {
namespace {

/// How many heartbeats a completed order waits for the events of its operations.
constexpr std::uint64_t kBeatsForEvents = 12;
/// The first start of a shop of release 0.1 archives its whole past, in steps of this many orders.
constexpr std::size_t kArchivedPerBeat = 2000;
constexpr std::uint64_t kBeatsPerExpiry = 20;
/// Nothing expires this soon after a start, because a clock may be years ahead after a boot.
constexpr Duration kTimeToCorrectClock = kHour;

/// The fewest operations with which the route can be done.
std::int64_t least_operations(const Route& route) {
  std::int64_t total = 0;
  for (const Step& step : route) {
    std::int64_t count = step.kind == Step::Kind::operation ? 1 : 0;
    for (const Route& branch : step.branches) {
      const std::int64_t own = least_operations(branch);
      count = step.kind == Step::Kind::one_of && count > 0 ? std::min(count, own) : count + own;
    }
    total += count;
  }
  return total;
}

bool ends_operation(const HistoryEvent& event) {
  return event.type == HistoryEvent::Type::operation_finished && !event.needs_rework;
}

bool has_report(const std::vector<HistoryEvent>& events, const HistoryEvent& reported) {
  return std::ranges::any_of(events, [&](const HistoryEvent& event) {
    return event.type == reported.type && event.time == reported.time &&
           event.job == reported.job && event.operation_index == reported.operation_index &&
           event.attempt == reported.attempt;
  });
}

HistoryEvent::Type closing_type(const BookedOrder& order) {
  if (order.is_complete()) return HistoryEvent::Type::order_completed;
  return order.scrapped ? HistoryEvent::Type::order_scrapped : HistoryEvent::Type::order_cancelled;
}

}  // namespace

HistoryEvent History::event_of(HistoryEvent::Type type, const BookedOrder& order, Time time) {
  const Order& spec = *order.spec;
  return {.type = type,
          .time = time,
          .job = JobId{order.number},
          .order_id = spec.id,
          .product = spec.product->id,
          .quantity = spec.terms.quantity,
          .due = spec.due};
}

HistoryEvent History::event_of(HistoryEvent::Type type, const Job& doubted, Time now) {
  return {.type = type,
          .time = now,
          .job = doubted.id,
          .order_id = doubted.order_id,
          .operation = doubted.part->full_name(doubted.operation),
          .operation_index = doubted.operation,
          .attempt = doubted.attempt,
          .stage = doubted.current_operation().stage,
          .machine = doubted.doubted_at,
          .product = doubted.product};
}

void History::record(HistoryEvent event, Turn& turn) {
  if (!turn.has_journal()) return;
  event.number = ++totals_.last_event;
  turn.store(event);
  turn.store(totals_);
  recent_.emplace_back(beats_, std::move(event));
}

std::vector<HistoryEvent> History::on_batch(MachineId machine, const EventBatch& batch,
                                            Turn& turn) {
  std::vector<HistoryEvent> added;
  if (!turn.has_journal()) return added;
  EventCursor& cursor = cursors_.try_emplace(machine, EventCursor{machine}).first->second;
  for (const auto& [mark, reported] : *batch.events) {
    if (mark <= cursor.mark) continue;
    cursor.mark = mark;
    // A damaged journal may have lost its cursor, and kept the event.
    if (reported.job && has_gap(machine, reported.job->order) &&
        has_report(events_of(reported.job->order, turn), reported))
      continue;
    HistoryEvent& event = added.emplace_back(reported);
    event.machine = machine;
    record(event, turn);
    event.number = totals_.last_event;
    const auto closing =
        event.job && ends_operation(event) ? closing_.find(event.job->order) : closing_.end();
    if (closing != closing_.end() && --closing->second.missing_events == 0)
      ready_.insert(closing->first);
  }
  if (!added.empty()) turn.store(cursor);
  turn.send(Address::of(machine), EventsStored{cursor.mark});
  return added;
}

void History::note_gap(MachineId machine, OrderNumber next_order, Turn& turn) {
  EventCursor& cursor = cursors_.try_emplace(machine, EventCursor{machine}).first->second;
  if (cursor.complete_from >= next_order) return;
  cursor.complete_from = next_order;
  turn.store(cursor);
}

bool History::has_gap(MachineId machine, OrderNumber order) const {
  const auto cursor = cursors_.find(machine);
  return cursor != cursors_.end() && order < cursor->second.complete_from;
}

void History::on_closed(const BookedOrder& order, Turn& turn) {
  if (!turn.has_journal() || turn.archive() == nullptr) return;
  std::int64_t missing = 0;
  if (order.is_complete()) {
    for (const Part& part : order.spec->product->parts) missing += least_operations(part.route);
    for (const HistoryEvent& event : events_of(order.number, turn)) {
      const bool is_done_by_verdict =
          event.type == HistoryEvent::Type::doubt_decided && event.detail == "done";
      missing -= ends_operation(event) || is_done_by_verdict ? 1 : 0;
    }
  }
  closing_[order.number] = {missing, beats_ + kBeatsForEvents};
  if (missing <= 0) ready_.insert(order.number);
}

void History::archive_orders(const OrderBook& book, Turn& turn) {
  if (ready_.empty()) return;
  for (const OrderNumber number : std::exchange(ready_, {})) {
    const BookedOrder& order = *book.find(number);
    closing_.erase(number);
    archived_[number] = beats_;
    ++(totals_.orders.*order.outcome_count());
    totals_.next_order = std::max(totals_.next_order, number + 1);
    HistoryEvent event = event_of(closing_type(order), order, order.end());
    if (order.is_complete() && order.yield > 0) {
      event.scrapped = std::max(event.quantity - order.yield, Quantity());
      event.quantity = event.quantity - event.scrapped;
    }
    // A cancellation is recorded when it is asked for, with its user.
    const auto is_recorded = [&] {
      return std::ranges::count(events_of(number, turn), event.type, &HistoryEvent::type) > 0;
    };
    if (order.is_complete() || !is_recorded()) record(std::move(event), turn);
    turn.erase(key_of(OrderTerms{number}));
    turn.erase(key_of(OrderState{number}));
    turn.store(PastOrder{order.spec, static_cast<const OrderState&>(order)});
  }
  turn.store(totals_);
}

std::vector<OrderNumber> History::on_heartbeat(const OrderBook& book, Turn& turn) {
  if (++beats_ == 1) running_since_ = turn.now();
  for (auto next = closing_.begin(); next != closing_.end() && ready_.size() < kArchivedPerBeat;
       ++next) {
    if (next->second.last_beat <= beats_) ready_.insert(next->first);
  }
  if (beats_ % kBeatsPerExpiry == 1) expire(book, turn);
  const auto is_committed = [&](std::uint64_t beat) { return beat + 2 <= beats_; };
  while (!recent_.empty() && is_committed(recent_.front().first)) recent_.pop_front();
  std::vector<OrderNumber> committed;
  std::erase_if(archived_, [&](const auto& entry) {
    if (is_committed(entry.second)) committed.push_back(entry.first);
    return is_committed(entry.second);
  });
  return committed;
}

/// The events of an open order never expire, because a restart reads them.
void History::expire(const OrderBook& book, Turn& turn) const {
  if (turn.now() - running_since_ < std::min(retention_, kTimeToCorrectClock)) return;
  Time before = turn.now() - retention_;
  if (before <= Time()) return;
  for (const OrderNumber number : book.numbers())
    before = std::min(before, book.find(number)->spec->arrival);
  turn.store_lazily(Expiry{before});
}

std::vector<HistoryEvent> History::events(ArchiveReader::EventFilter filter,
                                          const Turn& turn) const {
  std::vector<HistoryEvent> found;
  if (turn.archive() != nullptr) found = turn.archive()->events(filter);
  if (!found.empty()) filter.since = found.back().number;
  for (const auto& [beat, event] : recent_) {
    if (filter.passes(event) && found.size() < filter.limit) found.push_back(event);
  }
  return found;
}

}  // namespace takt
