#include <cmath>

#include "shop/check.h"
#include "shop/fatigue.h"
#include "shop/order_stream.h"
#include "shop/random.h"
#include "shop/text.h"
#include "shop/uptime.h"
#include "support/texts.h"

namespace takt {
namespace {

/// One machine, `m`, from a Monday's midnight on.
Scenario one_machine(const std::string& machine, const std::string& more = "") {
  return shop_of(
      "start: 2026-03-02\nstages: {s: m}\nproducts: {p: {route: {stage: s, time: 1}}}\n"
      "orders: {id: A, product: p}\nmachines: {m: " +
      machine + "}\n" + more);
}

Calendar shifts(const std::string& list) {
  return one_machine("{shifts: [" + list + "]}").plant.machines[0].shifts;
}

/// Berlin's clocks skip 02:00-03:00 on day 27, a Sunday, and repeat it on day 237.
Calendar berlin_shifts(const std::string& list) {
  return one_machine("{shifts: [" + list + "]}", "time_zone: Europe/Berlin")
      .plant.machines[0]
      .shifts;
}

Time hour(int count) {
  return Time(kHour * count);
}

TEST(Time, TenTenthsAreExactlyOne) {
  for (const TimeUnit unit : {TimeUnit::second, TimeUnit::minute, TimeUnit::hour, TimeUnit::day}) {
    EXPECT_EQ(*parse_duration("0.1", unit) * 10, length_of(unit));
  }
}

TEST(Time, ReadsUnitsAndExponents) {
  const std::pair<const char*, Duration> cases[] = {{"12.5", kSecond * 750},
                                                    {"5ms", Duration(5000)},
                                                    {"90s", kSecond * 90},
                                                    {" 2 h ", kHour * 2},
                                                    {"1d", kDay},
                                                    {"1e2", kMinute * 100},
                                                    {"010", kMinute * 10},
                                                    {"1.5us", Duration(2)}};
  for (const auto& [text, time] : cases) {
    EXPECT_EQ(parse_duration(text, TimeUnit::minute), time) << text;
  }
  for (const char* text : {"", ".", "1,5", "1.2.3", "2 weeks", "nan", "inf", "1e99", "0x10"}) {
    EXPECT_FALSE(parse_duration(text, TimeUnit::minute)) << text;
  }
}

TEST(Time, WhatIsWrittenReadsBackToTheMicrosecond) {
  EXPECT_EQ(format_duration(kSecond * 90, TimeUnit::minute), "1.5");
  Random random(1);
  for (int i = 0; i < 4000; ++i) {
    const auto unit = static_cast<TimeUnit>(i % 4);
    const Duration time(static_cast<std::int64_t>(random.bits() >> random.integer(6, 63)));
    ASSERT_EQ(parse_duration(format_duration(time, unit), unit), time) << time.micros();
  }
}

TEST(Distribution, DrawsHaveTheStatedMeanAndDeviation) {
  constexpr int kDraws = 40'000;
  const std::tuple<const char*, double, double> cases[] = {
      {"7", 7, 0},
      {"uniform(4, 10)", 7, std::sqrt(3.0)},
      {"exp(5)", 5, 5},
      {"normal(10, 2)", 10, 2},
      {"lognormal(10, 3)", 10, 3},
      {"triangular(0, 3, 9)", 4, std::sqrt(3.5)}};
  for (const auto& [text, mean, deviation] : cases) {
    const Distribution distribution = read_factor_distribution(text, {});
    EXPECT_EQ(format_factor_distribution(distribution), text);
    EXPECT_EQ(distribution.mean(), mean) << text;
    Random random(3);
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < kDraws; ++i) {
      const double miss = distribution.draw(random) - mean;
      sum += miss;
      squares += miss * miss;
    }
    EXPECT_NEAR(sum / kDraws, 0, deviation * 0.03) << text;
    EXPECT_NEAR(std::sqrt(squares / kDraws), deviation, deviation * 0.03) << text;
  }
}

TEST(Distribution, NeverDrawsBelowZero) {
  const Distribution wide = read_factor_distribution("normal(1, 5)", {});
  Random random(1);
  for (int i = 0; i < 1000; ++i) ASSERT_GE(wide.draw(random), 0);
}

TEST(Distribution, BadTextGetsItsRemedy) {
  const std::pair<const char*, const char*> cases[] = {
      {"unifrom(1, 2)", "did you mean 'uniform'?"},
      {"uniform(2, 1)", "write uniform(low, high)"},
      {"exp(1, 2)", "write exp(mean)"},
      {"normal(-1, 2)", "negative"}};
  for (const auto& item : cases) {
    EXPECT_TRUE(has(error_of([&] { read_time_distribution(item.first, TimeUnit::minute, {}); }),
                    item.second));
  }
}

TEST(Calendar, EightHoursOfWorkPauseBetweenShiftsOfSeven) {
  const Calendar calendar = shifts("mon-fri 08:00-15:00");
  EXPECT_EQ(calendar.finish(hour(8), kHour * 8), hour(24 + 9));
  EXPECT_EQ(calendar.finish(hour(0), kHour * 7), hour(15));
  EXPECT_EQ(calendar.finish(hour(4 * 24 + 8), kHour * 8), hour(7 * 24 + 9));  // over the weekend
}

TEST(Calendar, WholeDaysLoseNoMinute) {
  EXPECT_TRUE(shifts("00:00-24:00").always_open());
  const Calendar calendar = shifts("mon-fri 00:00-24:00");
  EXPECT_EQ(calendar.next_change(hour(0)), hour(5 * 24));
  EXPECT_EQ(calendar.open_time({hour(0), hour(14 * 24)}), kDay * 10);
}

TEST(Calendar, AShiftRunsPastMidnightAndTheWeeksEnd) {
  const Calendar calendar = shifts("sun 22:00-06:00");
  EXPECT_TRUE(calendar.is_open(hour(5)));
  EXPECT_EQ(calendar.next_change(hour(6)), hour(6 * 24 + 22));
  EXPECT_EQ(calendar.next_change(hour(6 * 24 + 22)), hour(7 * 24 + 6));
}

TEST(Calendar, ADayWithNoShiftIsSkippedAndOverlapsCountOnce) {
  const Calendar calendar = shifts("mon,wed 06:00-14:00, wed 12:00-16:00");
  EXPECT_EQ(calendar.next_change(hour(14)), hour(48 + 6));
  EXPECT_EQ(calendar.open_time({hour(0), hour(7 * 24)}), kHour * 18);
}

TEST(Calendar, ShiftsFollowDaylightSaving) {
  const Calendar calendar = berlin_shifts("mon-fri 06:00-14:00");
  EXPECT_EQ(calendar.next_change(hour(26 * 24)), hour(28 * 24 + 5));
  EXPECT_EQ(calendar.finish(hour(25 * 24 + 13), kHour * 2), hour(28 * 24 + 6));
  EXPECT_EQ(calendar.next_change(hour(236 * 24)), hour(238 * 24 + 6));
  constexpr int kSummerOf2075 = (49 * 52 + 26) * 7 * 24;
  EXPECT_EQ(calendar.next_change(hour(kSummerOf2075)), hour(kSummerOf2075 + 5));
}

TEST(Calendar, ANightShiftLosesAnHourInSpringAndGainsOneInAutumn) {
  const Calendar calendar = berlin_shifts("sat 22:00-06:00");
  EXPECT_EQ(calendar.open_time({hour(26 * 24), hour(28 * 24)}), kHour * 7);
  EXPECT_EQ(calendar.open_time({hour(236 * 24), hour(238 * 24)}), kHour * 9);
}

TEST(Calendar, AShiftInTheHourThatChangesIsSkippedOrRepeated) {
  const Calendar calendar = berlin_shifts("sun 02:00-02:30");
  EXPECT_EQ(calendar.next_change(hour(27 * 24)), hour(34 * 24 + 1));
  EXPECT_EQ(calendar.finish(hour(237 * 24), kHour), hour(237 * 24 + 2) + kMinute * 30);
}

TEST(Calendar, AgreesWithCountingHoursOverAnyChangesOfTheClocks) {
  constexpr int kHours = 400;
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const Time from = hour(random.integer(0, 23));
    const Duration length = kHour * random.integer(1, 23);
    std::vector<Interval> days;
    for (Time day = from; day < from + kWeek; day += kDay) days.push_back({day, day + length});
    std::vector<ClockChange> changes;
    for (Time at = hour(random.integer(0, 9)); at < hour(kHours);
         at += kHour * random.integer(1, 60))
      changes.push_back({at, kHour * random.integer(-24, 24)});
    const Calendar calendar(WorkingWeek(days), changes);

    Duration counted;
    Time edge;
    for (Time now; now < hour(kHours); now += kHour) {
      const bool open = calendar.is_open(now);
      if (now == edge) edge = calendar.next_change(now);
      ASSERT_EQ(calendar.is_open(now + kHour) != open, edge == now + kHour) << trial;
      if (open) counted += kHour;
      ASSERT_EQ(calendar.open_time({Time(), now + kHour}), counted) << trial;
      ASSERT_EQ(calendar.finish(Time(), counted + Duration(open ? 0 : 1)) <= now + kHour, open)
          << trial;
      ASSERT_GT(calendar.finish(Time(), counted + Duration(open ? 0 : 1)),
                now + kHour - Duration(1))
          << trial;
    }
  }
}

TEST(Breakdowns, ThoseThatOverlapOrTouchAreOne) {
  const Machine machine{.breakdowns = {{minute(30), minute(31)},
                                       {minute(10), minute(15)},
                                       {minute(12), minute(20)},
                                       {minute(20), minute(22)},
                                       {minute(25), minute(25)}}};
  Breakdowns breakdowns(machine, "m", 1);
  EXPECT_EQ(breakdowns.next().down, (Interval{minute(10), minute(22)}));
  EXPECT_EQ(breakdowns.next().down, (Interval{minute(30), minute(31)}));
  EXPECT_EQ(breakdowns.next().down.from, kNever);
}

TEST(Uptime, ABreakdownOffShiftIsNotTakenOutTwice) {
  const Scenario scenario =
      one_machine("{shifts: 08:00-16:00}", "events: {at: 15h, breakdown: m, repair: 18h}");
  Uptime uptime(scenario, MachineId(0));
  EXPECT_EQ(uptime.within({hour(0), hour(48)}), kHour * 14);
  EXPECT_EQ(uptime.within({hour(14), hour(32)}), kHour);
  EXPECT_EQ(uptime.latest_start(kHour * 2, hour(34)), hour(14));
  EXPECT_EQ(uptime.latest_start(kHour, hour(34)), hour(33));
  EXPECT_LT(uptime.latest_start(kHour, hour(8)), hour(0));
}

TEST(Setups, TheMostSpecificRowWins) {
  const Scenario scenario = shop_of(R"(
stages: {s: [m, n]}
products:
  p: {route: [{stage: s, time: 1, family: a}, {stage: s, time: 1, family: b},
              {stage: s, time: 1, family: c}]}
orders: {id: A, product: p}
setups:
  - {time: 1}
  - {from: a, time: 2}
  - {to: b, time: 3}
  - {machine: n, to: b, time: 4}
  - {stage: s, from: c, to: b, time: 5}
  - {from: c, to: c, time: 6}
)");
  const auto setup = [&](int machine, const char* from, const char* to) {
    const auto& families = scenario.names.families;
    return scenario.plant.setups_of(MachineId(machine))
               .between({1, families.find(from), StageId(0)}, {2, families.find(to), StageId(0)}) /
           kMinute;
  };
  EXPECT_EQ(setup(0, "b", "a"), 1);
  EXPECT_EQ(setup(0, "a", "c"), 2);
  EXPECT_EQ(setup(0, "a", "b"), 3);
  EXPECT_EQ(setup(0, "an empty machine", "b"), 3);
  EXPECT_EQ(setup(1, "a", "b"), 4);
  EXPECT_EQ(setup(1, "c", "b"), 5);
  EXPECT_EQ(setup(0, "b", "b"), 0);
  EXPECT_EQ(setup(0, "c", "c"), 6);
}

TEST(Transport, AJobThatStaysTravelsOnlyIfARowSaysSo) {
  const StageId a(0);
  const StageId b(1);
  const StageId c(2);
  const Transport transport{
      {{{}, {}, minutes(1)}, {a, {}, minutes(2)}, {{}, b, minutes(3)}, {c, c, minutes(4)}}};
  EXPECT_EQ(transport.between(b, c), minutes(1));
  EXPECT_EQ(transport.between(a, c), minutes(2));
  EXPECT_EQ(transport.between(a, b), minutes(3));
  EXPECT_EQ(transport.between(b, b), minutes(0));
  EXPECT_EQ(transport.between(c, c), minutes(4));
}

TEST(Fatigue, GrowsWithWorkAndFadesWithRest) {
  const double halving = std::log(2.0);
  Fatigue fatigue({.fatigue = halving, .recovery = halving, .difficulty = 2, .calibration = 8},
                  TimeUnit::minute);
  fatigue.work(minutes(2));
  EXPECT_NEAR(fatigue.level(), 0.75, 1e-12);
  fatigue.rest(minutes(1));
  EXPECT_NEAR(fatigue.rejects(), 8 * 0.375 * 0.375, 1e-12);
}

TEST(OrderStream, DrawsArrivalsWithDueDatesFromTheirWork) {
  const Scenario scenario = shop_of(R"(
stages: {s: m}
products: {p: {route: {stage: s, time: 3}}}
arrivals: {every: 10, change: {after: 2, every: 1}, until: 22, quantity: 2, allowance: 5,
           work_factor: 2}
)");
  OrderStream stream(scenario);
  for (const double arrival : {10, 20, 21, 22}) {
    const Order order = stream.next().value();
    EXPECT_EQ(order.arrival, minute(arrival));
    EXPECT_EQ(order.due, minute(arrival + 5 + 2 * 6));
  }
  EXPECT_FALSE(stream.next());
}

TEST(Check, EvaluatesItsConditionOnce) {
  int calls = 0;
  const auto call = [&] { return ++calls; };
  TAKT_CHECK(call() == 1, "this is the first call");
  EXPECT_EQ(calls, 1);
}

TEST(Check, AFailureNamesTheInvariantTheConditionAndTheFile) {
  const int holders = 2;
  try {
    TAKT_CHECK(holders == 1, "a job has one holder");
    ADD_FAILURE() << "it did not throw";
  } catch (const InvariantError& error) {
    EXPECT_TRUE(
        has(error.what(), "a job has one holder (holders == 1 is false at model_test.cpp:"));
  }
}

TEST(Text, NamesThatDifferLookDifferent) {
  EXPECT_EQ(quote("a\u0308\n"), R"('a\u0308\x0a')");
  EXPECT_EQ(quote("\u00e4"), "'\u00e4'");
}

}  // namespace
}  // namespace takt
