#include <gtest/gtest.h>

#include "engine/event_queue.h"
#include "engine/simulated_machine.h"
#include "shop/random.h"
#include "shop/uptime.h"
#include "shop/work_time.h"
#include "support/driven_agent.h"
#include "support/minutes.h"

namespace takt {
namespace {

using Tokens = std::vector<std::uint64_t>;

Alarm alarm_at(double time, std::uint64_t token, Wake::Reason reason = Wake::Reason::event) {
  return {Address::coordinator(), minute(time), {reason, token}};
}

/// The tokens of the next alarms that ring together.
Tokens take_due_alarms(EventQueue& queue) {
  Tokens tokens;
  if (std::vector<Alarm>* alarms = queue.take_due_alarms()) {
    for (const Alarm& alarm : std::exchange(*alarms, {})) tokens.push_back(alarm.wake.token);
  }
  return tokens;
}

TEST(EventQueue, AlarmsOfOneInstantRingByReasonEvenIfTheyAreSetLater) {
  EventQueue queue;
  queue.add(alarm_at(0, 1, Wake::Reason::dispatch));
  queue.add(alarm_at(0, 2, Wake::Reason::release));
  queue.add(alarm_at(0, 3, Wake::Reason::dispatch));
  EXPECT_EQ(take_due_alarms(queue), Tokens{2});
  queue.add(alarm_at(0, 4, Wake::Reason::event));
  EXPECT_EQ(take_due_alarms(queue), Tokens{4});
  EXPECT_EQ(take_due_alarms(queue), (Tokens{1, 3}));
  EXPECT_EQ(queue.take_due_alarms(), nullptr);
}

TEST(EventQueue, AnAlarmForThePastRingsNowAndOneForTheFutureWaits) {
  EventQueue queue(minute(10));
  queue.add(alarm_at(11, 1));
  queue.add(alarm_at(3, 2));
  EXPECT_EQ(take_due_alarms(queue), Tokens{2});
  EXPECT_EQ(queue.now(), minute(10));
  EXPECT_EQ(queue.next_time(), minute(11));
}

TEST(EventQueue, MessagesGoByTimeAndThenInTheOrderInWhichTheyWereAdded) {
  Random random(1);
  EventQueue queue;
  std::vector<std::pair<Time, OrderNumber>> added;
  std::vector<std::pair<Time, OrderNumber>> delivered;
  do {
    // Adding as the clock moves makes the queue use its slots again.
    for (int count = 0; count < 10 && added.size() < 500; ++count) {
      const auto [at, number] =
          added.emplace_back(queue.now() + minutes(random.integer(1, 8)), added.size());
      queue.add(at, {Address::desk(), Address::coordinator(), Cancel{number}});
    }
    std::vector<Letter> round;
    queue.advance(round);
    for (const Letter& letter : round)
      delivered.emplace_back(queue.now(), std::get<Cancel>(letter.message).order);
  } while (queue.next_time());
  std::ranges::sort(added);
  EXPECT_EQ(delivered, added);
}

struct AttemptLog final : MachineLog {
  Workpiece workpiece(const Start& /*command*/) const override { return {}; }
  void note(const Attempt& attempt) override { attempts.push_back(attempt); }
  void note(const Outage& /*outage*/) override {}

  std::vector<Attempt> attempts;
};

/// Up to `most`, which may overlap. They are whole hours, so their ends often fall together.
std::vector<Interval> random_intervals(Random& random, int most) {
  std::vector<Interval> intervals(random.integer(0, most));
  for (Interval& interval : intervals) {
    interval.from = Time(kHour * random.integer(0, 48));
    interval.to = interval.from + kHour * random.integer(1, 10);
  }
  return intervals;
}

Scenario random_machine(Random& random) {
  Scenario scenario;
  scenario.names.machines.intern("m");
  Machine& machine = scenario.plant.machines.emplace_back();
  if (const std::vector<Interval> shifts = random_intervals(random, 5); !shifts.empty())
    machine.shifts = Calendar(WorkingWeek(shifts));
  machine.breakdowns = random_intervals(random, 4);
  machine.maintenance = random_intervals(random, 1);
  scenario.plant.apply_closures();
  return scenario;
}

std::vector<Interval> merged_breakdowns(const Machine& machine) {
  Breakdowns breakdowns(machine, "m", 1);
  std::vector<Interval> stops;
  for (Interval stop = breakdowns.next().down; stop.from != kNever; stop = breakdowns.next().down)
    stops.push_back(stop);
  return stops;
}

TEST(SimulatedMachine, EndsItsWorkWhenAvailabilityAndTheCheckersUptimeSay) {
  constexpr MachineId kMachine{0};
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Scenario scenario = random_machine(random);
    const Time begin(kHour * random.integer(0, 24));
    const Start command{.sequence = 1,
                        .setup = kHour * random.integer(0, 3),
                        .time = kHour * random.integer(1, 12)};
    const Duration work = command.setup + command.time;
    const Machine& machine = scenario.plant.machines[0];
    const Time end = Availability(machine.shifts, merged_breakdowns(machine)).finish(begin, work);

    AttemptLog log;
    DrivenAgent controller(Address::controller_of(kMachine),
                           std::make_unique<SimulatedMachine>(kMachine, scenario, log));
    controller.advance_to(begin);
    controller.receive(Address::of(kMachine), command);
    controller.advance_to(end + kWeek);
    ASSERT_EQ(log.attempts.size(), 1U);
    ASSERT_EQ(log.attempts[0].end, end);
    ASSERT_EQ(controller.take<Done>().size(), 1U);

    Uptime uptime(scenario, kMachine);
    ASSERT_EQ(uptime.within({begin, end}), work);
    ASSERT_LT(uptime.within({begin, end - Duration(1)}), work);
  }
}

}  // namespace
}  // namespace takt
