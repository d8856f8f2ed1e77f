#pragma once

#include <span>
#include <vector>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/messages.h"
#include "agents/settings.h"

namespace takt {

/// Some jobs bound for one machine. Each ticket's setup is as if it were the first of them to run.
struct Waiting {
  std::span<const Ticket> tickets;
  Duration work;  ///< the sum of their times
};

/// Works out how long a job would stay with a machine. Machines use it when they are asked, and
/// stages use it on what machines publish, so the two ways differ only in how fresh the facts are.
class Forecaster {
 public:
  /// The rule must outlive it.
  explicit Forecaster(DispatchRule& rule) : rule_(&rule), fifo_(rule.is_fifo()) {}

  /// For `job`, whose `time` is that on this machine.
  Forecast forecast(const MachineProfile& machine, const Activity& activity, Waiting queue,
                    const Ticket& job, Time now) {
    Forecast forecast{.broken = activity.condition == Condition::broken,
                      .ahead = activity.running,
                      .setup = machine.setups.between(activity.tooling, job.tooling),
                      .repair = activity.repair,
                      .backlog = activity.running};
    if (!queue.tickets.empty()) add_work(forecast, machine.setups, queue, job, now);
    forecast.stay = stay(forecast, machine, activity.expect(job.time), now);
    return forecast;
  }

  /// Corrects a forecast for jobs that the machine had not yet seen. Without its profile, their
  /// setups and any further time off shift go uncounted.
  void allow_for(Waiting unseen, Forecast& forecast, const MachineProfile* machine,
                 const Ticket& job, Time now);

 private:
  static Duration stay(const Forecast& forecast, const MachineProfile& machine, Duration time,
                       Time now) {
    const Duration work = forecast.ahead + forecast.setup + time;
    if (machine.shifts.always_open()) return forecast.repair + work;
    return machine.shifts.finish(now + forecast.repair, work) - now;
  }

  void add_work(Forecast& forecast, const SetupTable& setups, Waiting waiting, const Ticket& job,
                Time now);

  DispatchRule* rule_;
  bool fifo_;
  std::vector<Ranked> ahead_;
};

}  // namespace takt
