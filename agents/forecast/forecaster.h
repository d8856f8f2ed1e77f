#pragma once

#include <map>
#include <span>
#include <vector>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/dispatch/queue.h"
#include "agents/forecast/jit_schedule.h"
#include "agents/forecast/ranked_queue.h"
#include "agents/protocol/messages.h"
#include "agents/settings.h"
#include "shop/work_time.h"

namespace takt {

/// A view of some jobs that wait for one machine, or are on their way to it. Each ticket has the
/// setup that it would need if it ran first.
struct QueuedWork {
  std::span<const Ticket> tickets;
  Duration work;  ///< The sum of the tickets' times.
  /// The owner of the tickets, if there is one. It must outlive each forecaster that sees it.
  const TicketQueue* source = nullptr;

  static QueuedWork in(const TicketQueue& queue) { return {queue.tickets(), queue.work(), &queue}; }
};

/// Calculates how long a job would stay with a machine. A machine uses it to answer an `Ask`, and a
/// stage uses it on a machine's last `Status`. So the two methods differ only in the age of their
/// data. It keeps scratch memory, so each agent owns its own instance.
class Forecaster {
 public:
  /// The rule must outlive it.
  explicit Forecaster(DispatchRule& rule) : rule_(&rule), fifo_(rule.is_fifo()) {}

  /// Fills in `forecast`, except for `enquiry`, `option` and `received`. `job.time` must be the
  /// planned time on this machine.
  void forecast(const MachineProfile& machine, const Activity& activity, QueuedWork queue,
                const Ticket& job, Time now, Forecast& forecast) {
    forecast.broken = activity.condition == Condition::broken;
    forecast.repair = activity.repair;
    forecast.backlog = activity.running + queue.work;
    forecast.ahead = forecast.backlog;
    forecast.setup = {};
    forecast.busy_share = activity.busy_share;
    forecast.added_deviation =
        job.urgency.is_timed ? added_deviation(machine, activity, queue, job, now) : Duration();
    const Duration time = activity.expect(job.time);
    forecast.stay = forecast.repair + forecast.ahead + time;
    if ((fifo_ || queue.tickets.empty()) && machine.setups.empty() &&
        Availability(machine.shifts).never_pauses())
      return;
    forecast.ahead = forecast.backlog = activity.running;
    forecast_in_detail(machine, activity.tooling, queue, job, time, now, forecast);
  }

  /// Corrects a forecast for jobs that the machine had not yet received when it was made. If
  /// `machine` is null, their setups and any extra time off shift are not counted.
  void add_in_flight(QueuedWork in_flight, Forecast& forecast, const MachineProfile* machine,
                     const Ticket& job, Time now);

 private:
  Duration added_deviation(const MachineProfile& machine, const Activity& activity,
                           QueuedWork queue, Ticket job, Time now);
  /// The slower path, for when priorities, setups or shifts matter.
  void forecast_in_detail(const MachineProfile& machine, Tooling last, QueuedWork queue,
                          const Ticket& job, Duration time, Time now, Forecast& forecast);
  void add_work(Forecast& forecast, const SetupTable& setups, QueuedWork waiting, const Ticket& job,
                Time now);
  /// Returns the queue in sorted form, or null if a pass over it is quicker or the rule needs one.
  const RankedQueue* ranked(QueuedWork waiting, const SetupTable& setups, Time now);

  /// What is known of one version of a queue, at one time.
  struct KnownQueue {
    std::uint64_t version = 0;
    Time time;
    int forecasts = 0;
    RankedQueue ranked;
  };

  DispatchRule* rule_;
  bool fifo_;
  std::vector<Ranked> ahead_;
  JitSchedule jit_schedule_;
  std::map<const TicketQueue*, KnownQueue> known_;
};

}  // namespace takt
