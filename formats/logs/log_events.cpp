#include "formats/logs/log_events.h"

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <tuple>
#include <utility>

namespace takt {
namespace {

constexpr std::string_view kOtherEvent = "skipped, because the event neither starts nor ends work";

bool starts_work(const LogRow& row) {
  return row.event == Lifecycle::start || row.event == Lifecycle::resume;
}

/// Some programs give each event its own instance id, which then ties nothing together.
bool instances_tie_events(const LogRows& log) {
  for (const OrderRows& order : log.orders) {
    std::set<NameIndex> seen;
    for (const LogRow& row : order.rows) {
      if (row.instance != kNoName && !seen.insert(row.instance).second) return true;
    }
  }
  return false;
}

/// Pairs the events of one order, which it is given in the order of their times.
///
/// An end belongs to the latest start, so that one lost event does not shift all later pairs.
class EventPairs {
 public:
  EventPairs(bool uses_instances, RowCounts& counts)
      : uses_instances_(uses_instances), counts_(&counts) {}

  /// The file's order says nothing about events with the same time. Work that is running ends
  /// first, then work starts, and the other ends come last.
  void add_simultaneous(std::span<const LogRow> events) {
    std::vector<const LogRow*> later_ends;
    for (const LogRow& event : events) {
      if (starts_work(event)) continue;
      if (LogRow* period = latest_running(work_of(event).on_machine[event.machine])) {
        close(*period, event);
      } else {
        later_ends.push_back(&event);
      }
    }
    for (const LogRow& event : events) {
      if (starts_work(event)) start(event);
    }
    for (const LogRow* event : later_ends) end(*event);
  }

  std::vector<LogRow> take() { return std::move(periods_); }

 private:
  /// The periods of one kind of work, as indices. Ended ones are removed when they are met.
  struct Work {
    std::vector<std::size_t> anywhere;
    std::map<NameIndex, std::vector<std::size_t>> on_machine;
    std::optional<std::size_t> suspended;
  };

  Work& work_of(const LogRow& event) {
    return work_[{event.stage, event.step, uses_instances_ ? event.instance : kNoName}];
  }

  LogRow* latest_running(std::vector<std::size_t>& started) {
    while (!started.empty() && periods_[started.back()].end) started.pop_back();
    return started.empty() ? nullptr : &periods_[started.back()];
  }

  /// Returns whether `work` was suspended. That period then no longer keeps its order open.
  bool end_suspension(Work& work) {
    if (work.suspended) periods_[*work.suspended].is_unfinished = false;
    return std::exchange(work.suspended, std::nullopt).has_value();
  }

  void start(const LogRow& event) {
    Work& work = work_of(event);
    if (event.event == Lifecycle::resume && latest_running(work.on_machine[event.machine])) return;
    end_suspension(work);
    work.anywhere.push_back(periods_.size());
    work.on_machine[event.machine].push_back(periods_.size());
    LogRow& period = periods_.emplace_back(event);
    period.start = std::exchange(period.end, std::nullopt);
  }

  /// The machines of a pair may differ, as when the resource is a person and the shift changes.
  void end(const LogRow& event) {
    Work& work = work_of(event);
    LogRow* period = latest_running(work.on_machine[event.machine]);
    if (period == nullptr) period = latest_running(work.anywhere);
    if (period != nullptr) return close(*period, event);
    if (event.event == Lifecycle::suspend ? work.suspended.has_value() : end_suspension(work))
      return;
    if (event.event == Lifecycle::abort)
      return counts_->note(event.index, "skipped, because the work was aborted before it started");
    close(periods_.emplace_back(event), event);
  }

  void close(LogRow& period, const LogRow& event) {
    period.index = event.index;
    period.end = event.end;
    period.status = event.status;
    period.event = Lifecycle::complete;
    if (!period.has_own_machine) {
      period.machine = event.machine;
      period.has_own_machine = event.has_own_machine;
    }
    if (event.quantity > 0) period.quantity = event.quantity;
    period.is_unfinished = event.event == Lifecycle::suspend;
    if (period.is_unfinished) work_of(event).suspended = &period - periods_.data();
    if (event.event == Lifecycle::abort)
      counts_->note(event.index, "with aborted work, whose time until then is kept");
  }

  bool uses_instances_;
  RowCounts* counts_;
  std::map<std::tuple<NameIndex, NameIndex, NameIndex>, Work> work_;
  std::vector<LogRow> periods_;
};

/// Returns the events that start or end work, sorted by their time, which is in `end`.
std::vector<LogRow> timed_events(std::vector<LogRow> rows, RowCounts& counts) {
  std::vector<LogRow> events;
  for (LogRow& row : rows) {
    if (!row.end) row.end = row.start;
    row.start.reset();
    if (row.event == Lifecycle::other) {
      counts.note(row.index, kOtherEvent);
    } else if (!row.end) {
      counts.skip(row.index, "skipped, because the event has no time");
    } else {
      events.push_back(row);
    }
  }
  std::ranges::stable_sort(events, {}, &LogRow::end);
  return events;
}

}  // namespace

bool has_event_rows(const LogRows& log) {
  bool has_starts = false;
  for (const OrderRows& order : log.orders) {
    for (const LogRow& row : order.rows) {
      if (row.start && row.end && *row.start < *row.end) return false;
      has_starts = has_starts || starts_work(row);
    }
  }
  return has_starts;
}

void pair_events(LogRows& log, RowCounts& counts) {
  const bool uses_instances = instances_tie_events(log);
  for (OrderRows& order : log.orders) {
    const std::vector<LogRow> events = timed_events(std::move(order.rows), counts);
    EventPairs pairs(uses_instances, counts);
    for (auto first = events.begin(); first != events.end();) {
      const auto last = std::find_if(first, events.end(),
                                     [&](const LogRow& event) { return event.end != first->end; });
      pairs.add_simultaneous({first, last});
      first = last;
    }
    order.rows = pairs.take();
  }
}

void drop_other_events(LogRows& log, RowCounts& counts) {
  for (OrderRows& order : log.orders) {
    std::erase_if(order.rows, [&](const LogRow& row) {
      const bool is_other = row.event != Lifecycle::complete && !row.start && row.end;
      if (is_other) counts.note(row.index, kOtherEvent);
      return is_other;
    });
  }
}

}  // namespace takt
