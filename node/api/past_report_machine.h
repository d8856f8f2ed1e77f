#pragma once

#include <optional>
#include <vector>

#include "agents/protocol/history.h"
#include "report/past_period.h"
#include "shop/calendar.h"
#include "shop/run_record.h"

namespace takt {

/// Collects the events of one machine, and works out how it spent a period.
class MachineHistory {
 public:
  /// `id` is the machine's id in the outputs. Attempts that ended before `from` are not kept.
  MachineHistory(MachineId id, Time from) : id_(id), from_(from) {}

  /// Takes a breakdown, a repair, a drain, a resumption, a fence or a change of maintenance, in the
  /// order of the history. It ignores other events.
  void note_condition(const HistoryEvent& event);
  /// Takes an event of an operation or a doubt, in the order of the history, and ignores others.
  /// `stage` is the id of its stage in the outputs.
  void note_work(const HistoryEvent& event, StageId stage);

  /// Adds its attempts and outages within `period.span` to the two records, and returns how that
  /// time was spent. It leaves `TimedAttempt::product` empty. It must have been given no event from
  /// after the period.
  MachineTimes finish(const Calendar& shifts, RunRecord& record, PastPeriod& period);

 private:
  struct PastAttempt {
    ScheduledOperation row;  ///< Its `start` is not set, and its `end` only once it has ended.
    std::optional<HistoryEvent::Times> times;
    Quantity quantity = 0;
    bool has_failed = false;
  };

  void begin_attempt(const HistoryEvent& event, Time started, StageId stage);
  void end_attempt(const HistoryEvent& event, StageId stage);
  /// Ends the last attempt at `time`, as unfinished, unless it has ended.
  void cut_attempt(Time time);

  MachineId id_;
  Time from_;
  std::vector<PastAttempt> attempts_;
  std::vector<Time> fences_;
  // In each of these three, the last interval may still end at `kNever`.
  std::vector<Interval> breakdowns_;
  std::vector<Interval> pauses_;
  std::vector<Interval> drains_;
  std::vector<Interval> maintenance_;
};

}  // namespace takt
