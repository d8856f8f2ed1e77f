#include <algorithm>

#include "formats/scenario/scenario_writer.h"
#include "shop/checker/checker.h"
#include "shop/random.h"
#include "shop/uptime.h"
#include "support/texts.h"

namespace takt {
namespace {

/// One machine, `m`, with one order of ten hours, from a Monday's midnight on.
std::string closing_shop(const std::string& machine, const std::string& more = "") {
  return "start: 2026-03-02\ntime_unit: hour\nstages: {s: m}\n"
         "products: {p: {route: {stage: s, time: 10}}}\norders: {id: A, product: p}\n"
         "machines: {m: " +
         machine + "}\n" + more;
}

Calendar calendar_of(const std::string& machine, const std::string& more = "") {
  return shop_of(closing_shop(machine, more)).plant.machines[0].shifts;
}

Time at_hour(int count) {
  return Time(kHour * count);
}

Interval hours(int from, int to) {
  return {at_hour(from), at_hour(to)};
}

using Spans = std::vector<Interval>;

TEST(Holidays, AreWholeDaysWithBothEndsIncluded) {
  EXPECT_EQ(
      calendar_of("{}", "holidays: [{from: 2026-03-05, to: 2026-03-06}, 2026-03-03]").closures(),
      (Spans{hours(24, 48), hours(72, 120)}));
}

TEST(Holidays, CloseAMachineThatHasNoShifts) {
  const Calendar calendar = calendar_of("{}", "holidays: 2026-03-03");
  EXPECT_FALSE(calendar.always_open());
  EXPECT_EQ(calendar.finish(at_hour(20), kHour * 4), at_hour(24));
  EXPECT_EQ(calendar.finish(at_hour(20), kHour * 5), at_hour(49));
  EXPECT_EQ(calendar.latest_start(kHour * 5, at_hour(49)), at_hour(20));
  EXPECT_EQ(calendar.latest_start(kHour, at_hour(49)), at_hour(48));
  EXPECT_EQ(calendar.next_change(at_hour(48)), kNever);
}

TEST(Holidays, CutANightShiftAtMidnight) {
  const Calendar calendar = calendar_of("{shifts: 22:00-06:00}", "holidays: 2026-03-03");
  EXPECT_EQ(calendar.next_change(at_hour(22)), at_hour(24));
  EXPECT_EQ(calendar.next_change(at_hour(24)), at_hour(48));
  EXPECT_EQ(calendar.next_change(at_hour(48)), at_hour(54));
}

TEST(Holidays, FollowTheWallClock) {
  // Berlin's clocks skip an hour on day 27 and repeat one on day 237.
  EXPECT_EQ(
      calendar_of("{}", "time_zone: Europe/Berlin\nholidays: [2026-03-29, 2026-10-25]").closures(),
      (Spans{hours(27 * 24, 28 * 24 - 1), hours(237 * 24 - 1, 238 * 24)}));
  // Havana's skip the midnight that starts day 6.
  EXPECT_EQ(calendar_of("{}", "time_zone: America/Havana\nholidays: 2026-03-08").closures(),
            (Spans{hours(6 * 24, 7 * 24 - 1)}));
}

TEST(Maintenance, TakesTimesAndDatesAndJoinsTheHolidays) {
  EXPECT_EQ(calendar_of("{maintenance: [{from: 2, to: 180m}, {from: 2026-03-02 20:00, to: 30},"
                        " {from: 2026-03-06, to: 2026-03-06}, {from: 2026-03-01, to: 1}]}",
                        "holidays: 2026-03-03")
                .closures(),
            (Spans{hours(-24, 1), hours(2, 3), hours(20, 48), hours(96, 120)}));
}

TEST(Maintenance, InPlainTimesNeedsNoStart) {
  const Scenario scenario =
      shop_of(replaced(closing_shop("{maintenance: {from: 4, to: 6}}"), "start: 2026-03-02\n", ""));
  EXPECT_EQ(scenario.plant.machines[0].shifts.finish(Time(), kHour * 10), at_hour(12));
}

TEST(Closures, AreWrittenBack) {
  for (const std::string zone : {"UTC", "Europe/Berlin", "America/Havana", "America/Santiago"}) {
    const Scenario first = shop_of(closing_shop(
        "{maintenance: [{from: 2026-02-01 08:00, to: 2.5}, {from: 2026-07-01, to: 2026-07-02}]}",
        "time_zone: " + zone +
            "\nholidays: [2025-12-25, 2026-03-08, {from: 2026-03-28, to: 2026-04-04}, 2026-09-06,"
            " 2026-11-01]"));
    const std::string text = scenario_yaml(first);
    EXPECT_TRUE(has(text, "  - 2026-03-08\n  - {from: 2026-03-28, to: 2026-04-04}\n")) << zone;
    const Scenario second = shop_of(text);
    EXPECT_EQ(second.plant.holidays, first.plant.holidays) << zone;
    EXPECT_EQ(second.plant.machines[0].maintenance, first.plant.machines[0].maintenance) << zone;
  }
}

TEST(Closures, BadOnesAreRefusedWithLineValueAndRemedy) {
  const auto holidays = [](const std::string& list) {
    return refusal_of(closing_shop("{}", "holidays: " + list));
  };
  EXPECT_TRUE(
      has(holidays("[2026-02-30]"), "shop:7: the holiday '2026-02-30' is not a date; write"));
  EXPECT_TRUE(has(holidays("[24]"), "the holiday '24' is not a date"));
  EXPECT_TRUE(has(holidays("[2026-03-03 12:00]"), "has a time of day; write the date alone"));
  EXPECT_TRUE(has(holidays("[03/04/2026]"), "set 'date_order'"));
  EXPECT_TRUE(has(holidays("{from: 2026-03-03}"), "a holiday needs 'to'"));
  EXPECT_TRUE(has(holidays("{from: 2026-03-03, to: 2026-03-02}"),
                  "'to' cannot be '2026-03-02'; write an end that is after 'from', '2026-03-03'"));
  EXPECT_TRUE(has(
      refusal_of(replaced(closing_shop("{}", "holidays: 2026-03-03"), "start: 2026-03-02\n", "")),
      "needs the date of time 0"));
  EXPECT_TRUE(has(refusal_of(closing_shop("{maintenance: {from: 4, to: 4}}")),
                  "shop:6: 'to' cannot be '4'"));
  EXPECT_TRUE(has(refusal_of(closing_shop("{maintenance: 2026-03-03}")), "write maintenance as"));
}

/// A calendar and a checker's view of the same machine, and whether each hour from 0 is open.
struct RandomClosures {
  static constexpr int kHours = 300;

  explicit RandomClosures(Random random) : scenario(shop_of(closing_shop("{}"))) {
    const Time from = at_hour(random.integer(0, 23));
    const Duration length = kHour * std::min(24, random.integer(1, 30));
    std::vector<Interval> days;
    for (Time day = from; day < from + kWeek; day += kDay) days.push_back({day, day + length});
    std::vector<ClockChange> changes;
    for (int at = random.integer(0, 99); at < kHours; at += random.integer(1, 99))
      changes.push_back({at_hour(at), kHour * random.integer(-2, 2)});
    Machine& machine = scenario.plant.machines[0];
    machine.shifts = Calendar(WorkingWeek(days), changes);
    for (int hour = 0; hour < kHours; ++hour) open.push_back(machine.shifts.is_open(at_hour(hour)));

    for (int left = random.integer(1, 12); left > 0; --left) {
      const int first = random.integer(-30, kHours);
      const int end = first + random.integer(0, 30);
      (left % 2 == 0 ? scenario.plant.holidays : machine.maintenance).push_back(hours(first, end));
      for (int hour = std::max(first, 0); hour < std::min(end, kHours); ++hour) open[hour] = false;
    }
    scenario.plant.apply_closures();
  }

  Scenario scenario;
  std::vector<bool> open;
};

TEST(Closures, TheCalendarAndUptimeAgreeWithCountingHours) {
  for (int trial = 0; trial < 200; ++trial) {
    SCOPED_TRACE(trial);
    const RandomClosures shop{Random(trial)};
    const Calendar& calendar = shop.scenario.plant.machines[0].shifts;
    Uptime uptime(shop.scenario, MachineId(0));
    std::vector<int> open_hours;
    for (int hour = 0; hour + 1 < RandomClosures::kHours; ++hour) {
      ASSERT_EQ(calendar.is_open(at_hour(hour)), shop.open[hour]);
      const auto change = std::find(shop.open.begin() + hour, shop.open.end(), !shop.open[hour]);
      ASSERT_EQ(std::min(calendar.next_change(at_hour(hour)), at_hour(RandomClosures::kHours)),
                at_hour(static_cast<int>(change - shop.open.begin())));
      if (shop.open[hour]) open_hours.push_back(hour);
      const Duration counted = kHour * std::ssize(open_hours);
      ASSERT_EQ(calendar.open_time(hours(0, hour + 1)), counted);
      ASSERT_EQ(uptime.within(hours(0, hour + 1)), counted);
      if (open_hours.size() < 3) continue;
      ASSERT_EQ(calendar.finish(Time(), counted), at_hour(open_hours.back() + 1));
      ASSERT_EQ(calendar.latest_start(kHour * 3, at_hour(hour + 1)), at_hour(open_hours.end()[-3]));
    }
  }
}

TEST(Closures, ABreakdownDuringOneIsNotTakenOutTwice) {
  const Scenario scenario = shop_of(closing_shop("{maintenance: [{from: 4, to: 8}]}",
                                                 "events: [{at: 2, breakdown: m, repair: 3},"
                                                 " {at: 6, breakdown: m, repair: 1}]"));
  EXPECT_EQ(Uptime(scenario, MachineId(0)).within(hours(0, 10)), kHour * 4);
}

TEST(Closures, TheCheckerRejectsWorkInsideOneThatTheCalendarLacks) {
  Scenario scenario =
      shop_of(closing_shop("{maintenance: {from: 4, to: 6}}", "holidays: 2026-03-03"));
  scenario.plant.machines[0].shifts = Calendar();
  const auto verdict = [&](int start, int end) {
    ScheduledOperation row;
    row.order = "A";
    row.operation = "s";
    row.machine = MachineId(0);
    row.setup_start = row.start = at_hour(start);
    row.end = at_hour(end);
    const std::vector<Violation> violations = check_schedule(scenario, {row});
    return violations.empty() ? "valid" : violations.front().text;
  };
  EXPECT_TRUE(has(verdict(0, 10), "closed for maintenance from 4 to 6"));
  EXPECT_EQ(verdict(0, 12), "valid");
  EXPECT_TRUE(has(verdict(20, 30), "closed for a holiday from 24 to 48"));
  EXPECT_EQ(verdict(20, 54), "valid");
}

}  // namespace
}  // namespace takt
