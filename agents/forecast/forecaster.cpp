#include "agents/forecast/forecaster.h"

#include <algorithm>
#include <utility>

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
  if (const RankedQueue* sorted = ranked(waiting, setups, now)) {
    const auto [work, last] =
        sorted->ahead_of(rule_->priority(newcomer, now).value(), waiting.tickets);
    forecast.ahead += work;
    forecast.backlog += sorted->setups_by_arrival();
    if (!setups.empty()) forecast.setup = setup_after(last, newcomer, setups);
    return;
  }
  ahead_.clear();
  rule_->list_ahead(newcomer, waiting.tickets, now, ahead_);
  for (const Ranked& rank : ahead_) forecast.ahead += waiting.tickets[rank.position].time;
  if (setups.empty()) return;

  const Ticket* last = nullptr;
  for (const Ticket& next : waiting.tickets)
    forecast.backlog += setup_after(std::exchange(last, &next), next, setups);

  last = nullptr;
  if (!fifo_) std::ranges::sort(ahead_);
  for (const Ranked& rank : ahead_) {
    const Ticket& next = waiting.tickets[rank.position];
    forecast.ahead += setup_after(std::exchange(last, &next), next, setups);
  }
  forecast.setup = setup_after(last, newcomer, setups);
}

const RankedQueue* Forecaster::ranked(QueuedWork waiting, const SetupTable& setups, Time now) {
  constexpr std::size_t kShortestQueue = 32;
  constexpr int kPassesPerSort = 8;
  if (waiting.source == nullptr || waiting.tickets.size() < kShortestQueue) return nullptr;
  KnownQueue& known = known_[waiting.source];
  if (known.version != waiting.source->version() || known.time != now)
    known = {waiting.source->version(), now};
  if (++known.forecasts <= kPassesPerSort) return nullptr;
  while (known.ranked.size() < waiting.tickets.size()) {
    const auto priority = rule_->priority(waiting.tickets[known.ranked.size()], now);
    if (!priority) return nullptr;
    known.ranked.add(*priority, waiting.tickets, setups);
  }
  return &known.ranked;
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
