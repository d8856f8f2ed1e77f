#pragma once

#include <span>
#include <vector>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/forecast/jit_schedule.h"
#include "agents/protocol/messages.h"
#include "agents/settings.h"
#include "shop/work_time.h"

namespace takt {

/// A view of some jobs that wait for one machine, or are on their way to it. Each ticket has the
/// setup that it would need if it ran first.
struct QueuedWork {
  std::span<const Ticket> tickets;
  Duration work;  ///< The sum of the tickets' times.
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

  DispatchRule* rule_;
  bool fifo_;
  std::vector<Ranked> ahead_;
  JitSchedule jit_schedule_;
};

}  // namespace takt
