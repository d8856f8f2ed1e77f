#include "node/api/past_report_machine.h"

#include <algorithm>
#include <boost/icl/interval_set.hpp>
#include <utility>

namespace takt {
namespace {

using EventType = HistoryEvent::Type;
using Outcome = ScheduledOperation::Outcome;
/// Instants, in microseconds.
using TimeSet = boost::icl::interval_set<std::int64_t, std::less,
                                         boost::icl::right_open_interval<std::int64_t>>;

TimeSet::interval_type span_of(Interval interval) {
  return {interval.from.micros(), interval.to.micros()};
}

Interval interval_of(const TimeSet::interval_type& span) {
  return {Time(Duration(span.lower())), Time(Duration(span.upper()))};
}

TimeSet set_of(const std::vector<Interval>& intervals) {
  TimeSet set;
  for (const Interval& interval : intervals) set += span_of(interval);
  return set;
}

Duration time_in(const TimeSet& set) {
  return Duration(boost::icl::length(set));
}

TimeSet closed_times(const Calendar& shifts, Interval within) {
  TimeSet closed;
  for (Time time = within.from; time < within.to;) {
    const Time next = std::min(shifts.next_change(time), within.to);
    if (!shifts.is_open(time)) closed += span_of({time, next});
    time = next;
  }
  return closed;
}

void begin_interval(std::vector<Interval>& intervals, Time time) {
  if (intervals.empty() || intervals.back().to != kNever) intervals.push_back({time, kNever});
}

void end_interval(std::vector<Interval>& intervals, Time time) {
  if (!intervals.empty() && intervals.back().to == kNever) intervals.back().to = time;
}

/// `rest` is what was left of one of the intervals at `now`.
void cancel_rest(std::vector<Interval>& intervals, Interval rest, Time now) {
  for (Interval& each : intervals) {
    if (Interval{std::max(each.from, now), each.to} == rest) each.to = rest.from;
  }
}

/// When an attempt was worked on, and for how long.
struct WorkDone {
  TimeSet times;
  Duration length;
};

/// `stops` are the breakdowns and the pauses. `actual` is the length that the machine measured, if
/// the attempt has ended.
WorkDone work_done_in(Interval span, std::optional<Duration> actual, const TimeSet& stops,
                      const Calendar& shifts) {
  TimeSet times(span_of(span));
  times -= stops & span_of(span);
  const Duration gross = time_in(times);
  const Duration measured = actual.value_or(gross);
  const TimeSet on_shift = times - closed_times(shifts, span);
  const Duration closed = gross - time_in(on_shift);
  // A controller that reports the end of a shift has left that time out already. Otherwise, work
  // that began and ended on shift must have rested in between, and other work was overtime.
  const Duration reported = std::max(gross - measured, Duration());
  const bool ends_on_shift = !actual || shifts.is_open(span.to - Duration(1));
  if (reported * 2 < closed && !(shifts.is_open(span.from) && ends_on_shift))
    return {std::move(times), measured};
  return {on_shift, std::max(measured - std::max(closed - reported, Duration()), Duration())};
}

/// When `length` of the `work` has passed. If it is shorter, that is `end`.
Time after_work(const TimeSet& work, Duration length, Time end) {
  for (const auto& span : work) {
    const Interval interval = interval_of(span);
    if (length <= interval.length()) return interval.from + length;
    length -= interval.length();
  }
  return end;
}

}  // namespace

void MachineHistory::note_condition(const HistoryEvent& event) {
  const Time now = event.time;
  if (event.type == EventType::machine_down) begin_interval(breakdowns_, now);
  if (event.type == EventType::machine_up) end_interval(breakdowns_, now);
  if (event.type == EventType::machine_drained) begin_interval(drains_, now);
  if (event.type == EventType::machine_fenced) fences_.push_back(now);
  if (event.type == EventType::machine_resumed) end_interval(drains_, now);
  if (!event.window) return;
  if (event.type == EventType::maintenance_cancelled) cancel_rest(maintenance_, *event.window, now);
  if (event.type == EventType::maintenance_planned && now < event.window->to)
    maintenance_.push_back({std::max(event.window->from, now), event.window->to});
}

void MachineHistory::note_work(const HistoryEvent& event, StageId stage) {
  if (event.type == EventType::operation_started) begin_attempt(event, event.time, stage);
  if (event.type == EventType::operation_paused) begin_interval(pauses_, event.time);
  if (event.type == EventType::operation_resumed) end_interval(pauses_, event.time);
  if (event.type == EventType::operation_finished || event.type == EventType::operation_failed)
    end_attempt(event, stage);
  if (event.type == EventType::job_in_doubt && !attempts_.empty() &&
      attempts_.back().row.order == event.order_id)
    cut_attempt(event.time);
}

void MachineHistory::begin_attempt(const HistoryEvent& event, Time started, StageId stage) {
  cut_attempt(started);
  if (!attempts_.empty() && attempts_.back().row.end < from_) attempts_.pop_back();
  attempts_.push_back({{.order = event.order_id,
                        .operation = event.operation,
                        .stage = stage,
                        .machine = id_,
                        .setup_start = started,
                        .end = kNever,
                        .attempt = static_cast<int>(std::max(event.attempt, 1U)),
                        .outcome = Outcome::unfinished}});
}

void MachineHistory::end_attempt(const HistoryEvent& event, StageId stage) {
  // The start is missing if it was before the events that are read.
  const bool has_begun = !attempts_.empty() &&
                         attempts_.back().row.outcome == Outcome::unfinished &&
                         attempts_.back().row.order == event.order_id &&
                         attempts_.back().row.operation == event.operation;
  if (!has_begun) begin_attempt(event, event.times ? event.times->started : event.time, stage);
  end_interval(pauses_, event.time);
  PastAttempt& attempt = attempts_.back();
  attempt.times = event.times;
  attempt.quantity = event.quantity + event.scrapped;
  attempt.has_failed = event.type == EventType::operation_failed;
  ScheduledOperation& row = attempt.row;
  if (event.times) row.setup_start = event.times->started;
  row.end = std::max(event.time, row.setup_start);
  row.outcome = attempt.has_failed || event.needs_rework ? Outcome::rework : Outcome::done;
  row.rejects = event.scrapped.real();
}

void MachineHistory::cut_attempt(Time time) {
  end_interval(pauses_, time);
  if (attempts_.empty()) return;
  ScheduledOperation& row = attempts_.back().row;
  if (row.end == kNever) row.end = std::max(time, row.setup_start);
}

MachineTimes MachineHistory::finish(const Calendar& shifts, RunRecord& record, PastPeriod& period) {
  cut_attempt(period.span.to);
  const TimeSet stops = set_of(breakdowns_) + set_of(pauses_);
  TimeSet busy;
  TimeSet setups;
  for (PastAttempt& attempt : attempts_) {
    ScheduledOperation& row = attempt.row;
    // A fence took away a job whose end was never reported.
    const auto fence = std::ranges::lower_bound(fences_, row.setup_start);
    if (row.outcome == Outcome::unfinished && fence != fences_.end())
      row.end = std::min(row.end, *fence);
    if (row.end < period.span.from) continue;
    const auto& times = attempt.times;
    const WorkDone work =
        work_done_in({row.setup_start, row.end},
                     times ? std::optional(times->actual) : std::nullopt, stops, shifts);
    // No controller says when a setup ends, so it is taken to last as long as planned.
    row.setup = times ? std::min(times->setup, time_in(work.times)) : Duration();
    row.start =
        row.setup > Duration() ? after_work(work.times, row.setup, row.end) : row.setup_start;
    busy += work.times;
    setups += work.times & span_of({row.setup_start, row.start});
    if (times && !attempt.has_failed) {
      period.attempts.push_back({row.order, "", row.operation, id_, row.end, attempt.quantity,
                                 times->setup + times->planned, work.length});
    }
    record.schedule.push_back(std::move(row));
  }

  // Each instant counts once, as the first of these that applies.
  TimeSet idle(span_of(period.span));
  const auto take = [&](const TimeSet& set) {
    TimeSet taken = idle & set;
    idle -= taken;
    return taken;
  };
  const TimeSet setup = take(setups);
  const TimeSet working = take(busy);
  const TimeSet closed = take(closed_times(shifts, period.span));
  const TimeSet out_of_use = take(set_of(drains_) + set_of(maintenance_));
  const TimeSet down = take(set_of(breakdowns_));
  for (const auto& span : closed)
    record.outages.push_back({id_, Outage::Cause::off_shift, interval_of(span)});
  for (const auto& span : down)
    record.outages.push_back({id_, Outage::Cause::breakdown, interval_of(span)});
  for (const auto& span : out_of_use) period.out_of_use.push_back({id_, interval_of(span)});
  return {.working = time_in(working),
          .setup = time_in(setup),
          .down = time_in(down),
          .off_shift = time_in(closed) + time_in(out_of_use),
          .idle = time_in(idle)};
}

}  // namespace takt
