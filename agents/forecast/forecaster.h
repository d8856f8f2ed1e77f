#pragma once

#include <span>
#include <vector>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/forecast/jit_schedule.h"
#include "agents/protocol/messages.h"
#include "agents/settings.h"
#include "shop/work_time.h"

namespace takt {

/// Some jobs bound for one machine. Each ticket's setup is as if it were the first of them to run.
struct QueuedWork {
  std::span<const Ticket> tickets;
  Duration work;  ///< the sum of their times
};

/// Works out how long a job would stay with a machine. Machines use it when they are asked, and
/// stages use it on what machines publish, so the two ways differ only in how fresh the facts are.
class Forecaster {
 public:
  /// The rule must outlive it.
  explicit Forecaster(DispatchRule& rule) : rule_(&rule), fifo_(rule.is_fifo()) {}

  /// For `job`, whose `time` is that on this machine. It leaves the forecast's numbers as they are.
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

  /// Corrects a forecast for jobs that the machine had not yet seen. Without its profile, their
  /// setups and any further time off shift go uncounted.
  void add_in_flight(QueuedWork in_flight, Forecast& forecast, const MachineProfile* machine,
                     const Ticket& job, Time now);

 private:
  Duration added_deviation(const MachineProfile& machine, const Activity& activity,
                           QueuedWork queue, Ticket job, Time now);
  /// Where the job does not simply wait for all the work that is there.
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
