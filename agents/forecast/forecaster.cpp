#include "agents/forecast/forecaster.h"

#include <algorithm>

#include "shop/work_time.h"

namespace takt {
namespace {

Duration stay(const Forecast& forecast, const MachineProfile& machine, Duration time, Time now) {
  const OperationWork own{forecast.setup, time};
  return Availability(machine.shifts).finish(now + forecast.repair, forecast.ahead + own.total()) -
         now;
}

}  // namespace

[[gnu::noinline]] void Forecaster::forecast_in_detail(const MachineProfile& machine, Tooling last,
                                                      QueuedWork queue, const Ticket& job,
                                                      Duration time, Time now, Forecast& forecast) {
  forecast.setup = machine.setups.between(last, job.tooling);
  if (!queue.tickets.empty()) add_work(forecast, machine.setups, queue, job, now);
  forecast.stay = stay(forecast, machine, time, now);
}

Duration Forecaster::added_deviation(const MachineProfile& machine, const Activity& activity,
                                     QueuedWork queue, Ticket job, Time now) {
  job.time = activity.expect(job.time);
  job.setup = machine.setups.between(activity.tooling, job.tooling);
  return jit_schedule_.added_deviation(
      queue.tickets, job,
      Availability(machine.shifts).finish(now + activity.repair, activity.running));
}

void Forecaster::add_work(Forecast& forecast, const SetupTable& setups, QueuedWork waiting,
                          const Ticket& job, Time now) {
  forecast.backlog += waiting.work;
  if (fifo_ && setups.empty()) {
    forecast.ahead += waiting.work;
    return;
  }

  Ticket newcomer = job;
  newcomer.setup = forecast.setup;
  ahead_.clear();
  rule_->list_ahead(newcomer, waiting.tickets, now, ahead_);
  for (const Ranked& ranked : ahead_) forecast.ahead += waiting.tickets[ranked.position].time;
  if (setups.empty()) return;

  const Ticket* last = nullptr;
  const auto setup_next = [&](const Ticket& next) {
    const Duration setup =
        last == nullptr ? next.setup : setups.between(last->tooling, next.tooling);
    last = &next;
    return setup;
  };
  for (const Ticket& next : waiting.tickets) forecast.backlog += setup_next(next);

  last = nullptr;
  std::ranges::sort(ahead_);
  for (const Ranked& ranked : ahead_)
    forecast.ahead += setup_next(waiting.tickets[ranked.position]);
  forecast.setup = setup_next(newcomer);
}

[[gnu::noinline]] void Forecaster::add_in_flight(QueuedWork in_flight, Forecast& forecast,
                                                 const MachineProfile* machine, const Ticket& job,
                                                 Time now) {
  if (job.urgency.is_timed)
    forecast.added_deviation = std::max(forecast.added_deviation,
                                        jit_schedule_.added_deviation(in_flight.tickets, job, now));
  if (machine != nullptr) {
    add_work(forecast, machine->setups, in_flight, job, now);
    forecast.stay = stay(forecast, *machine, job.time, now);
    return;
  }
  const Duration before = forecast.ahead;
  add_work(forecast, SetupTable(), in_flight, job, now);
  forecast.stay += forecast.ahead - before;
}

}  // namespace takt
