// What the coordinator knows of the floor, and how it turns an expected end into a promise.

#include "coordinator/small_shop.h"

namespace takt {
namespace {

/// It tracks one released `line` job: 5 minutes at cut on average, and then 10 at fit.
class Tracking : public testing::Test {
 protected:
  Tracking() {
    tracker.add(shop.job(0, "line"));
    tracker.note_release({0}, {}, {});
  }

  /// About the job's first operation.
  void report(MachineId machine, Report::Phase phase, Activity activity, double time) {
    tracker.on_report(Address::of(machine), {Report::of(*shop.job(0, "line"), phase), activity},
                      minute(time));
  }

  ShopState state_at(double time) const {
    return tracker.state(minute(time), [](const Job&) { return minute(99); });
  }

 public:
  SmallShop shop;
  JobTracker tracker{*shop.coordinator().floor};
};

TEST_F(Tracking, CountsTheWorkThatIsLeftPerMachine) {
  EXPECT_EQ(tracker.operations(), 2);
  EXPECT_EQ(tracker.work_for(kCut), minutes(2.5));
  report(kC1, Report::Phase::finished, {}, 4);
  EXPECT_EQ(tracker.operations(), 1);
  EXPECT_EQ(tracker.work_for(kCut), minutes(0));
  EXPECT_EQ(tracker.work_for(kFit), minutes(10));
  tracker.remove(JobId{0});
  EXPECT_EQ(tracker.operations(), 0);
}

TEST_F(Tracking, AJobInThePoolHasTheReleaseTimeThatItIsGiven) {
  tracker.add(shop.job(1, "single"));
  EXPECT_EQ(state_at(3).jobs.at(0).release, minute(0));
  EXPECT_EQ(state_at(3).jobs.at(1).release, minute(99));
}

TEST_F(Tracking, AnOverdueOperationIsExpectedToTakeHalfItsDelayMore) {
  report(kC1, Report::Phase::running, {.busy = true, .running = minutes(4)}, 0);
  EXPECT_EQ(state_at(1).jobs.at(0).machine, kC1);
  EXPECT_EQ(state_at(1).jobs.at(0).left, minutes(3));
  EXPECT_EQ(state_at(10).jobs.at(0).left, minutes(3));
}

TEST_F(Tracking, IgnoresAReportThatIsImpossibleOrOld) {
  report(kF, Report::Phase::finished, {}, 1);  // f cannot cut.
  EXPECT_EQ(state_at(1).jobs.at(0).job->state.done, 0U);
  report(kC1, Report::Phase::finished, {}, 4);
  report(kC1, Report::Phase::running, {.busy = true}, 5);
  EXPECT_EQ(state_at(5).jobs.at(0).job->state.done, 1U);
  EXPECT_FALSE(state_at(5).jobs.at(0).machine);
}

TEST_F(Tracking, AnIdleMachineMakesUpForALostReportOfItsFinish) {
  report(kC1, Report::Phase::running, {.busy = true, .running = minutes(4)}, 0);
  tracker.on_report(Address::of(kC1), {std::nullopt, Activity()}, minute(5));
  EXPECT_EQ(state_at(5).jobs.at(0).job->state.done, 1U);
}

TEST_F(Tracking, AnOverdueRepairOrASilenceIsExpectedToLastAsLongAgain) {
  tracker.on_report(Address::of(kC1),
                    {std::nullopt, Activity{.condition = Condition::broken, .repair = minutes(5)}},
                    minute(10));
  tracker.on_contact({Address::of(kC2), Contact::Change::silent}, minute(11));
  EXPECT_EQ(state_at(12).machines.at(0).available, minute(15));
  EXPECT_EQ(state_at(18).machines.at(0).available, minute(26));
  EXPECT_EQ(state_at(18).machines.at(1).available, minute(25));
  EXPECT_EQ(state_at(18).machines.at(2).available, minute(18));
}

TEST_F(Tracking, AnAssemblyThatIsReportedHasTakenInItsParts) {
  for (const PartIndex part : {0U, 1U, 2U}) tracker.add(shop.job(1, "kit", kNever, part));
  EXPECT_EQ(tracker.operations(), 2 + 3);
  tracker.on_report(Address::of(kFit), {Report::of(*shop.job(1, "kit"), Report::Phase::waiting)},
                    minute(4));
  EXPECT_EQ(tracker.operations(), 2 + 1);
}

ErrorWindow window_with(const std::vector<double>& errors) {
  ErrorWindow window("error", 4);
  for (const double error : errors) window.add(error);
  return window;
}

TEST(ErrorWindow, TakesQuantilesOfTheMostRecentErrors) {
  const ErrorWindow window = window_with({100, 3, 1, 4, 2});
  EXPECT_EQ(window.size(), 4U);
  EXPECT_EQ(window.quantile(0), 1);
  EXPECT_EQ(window.quantile(0.5), 3);
  EXPECT_EQ(window.quantile(1), 4);
}

TEST(ErrorWindow, AShareBeyondZeroOrOneReachesBeyondTheErrors) {
  EXPECT_DOUBLE_EQ(window_with({1, 3}).quantile(1.25), 3 + 5 * 0.25 * 2);
  EXPECT_DOUBLE_EQ(window_with({1, 3}).quantile(-0.25), 1 - 5 * 0.25 * 2);
}

TEST(ErrorWindow, TrustsItsErrorsOverThePriorAsTheyGrowInNumber) {
  EXPECT_EQ(window_with({}).quantile(0.5, 10, 2), 10);
  EXPECT_DOUBLE_EQ(window_with({0, 0}).quantile(0.5, 10, 2), 5);
  EXPECT_DOUBLE_EQ(window_with({0, 0, 0, 0}).quantile(0.5, 10, 2), 2);
}

class Quoting : public testing::Test {
 protected:
  /// Of an order that is expected to be on the floor from 0 to 100.
  Quoter::Basis basis(Time due = kNever) {
    order_ = SmallShop().order("A", "single", due);
    return {order_.get(), &always_, {}, minute(100)};
  }

 public:
  Quoter quoter{"test", {.earliest = -0.1, .latest = 0.2}};

 private:
  Calendar always_;
  std::shared_ptr<const Order> order_;
};

TEST_F(Quoting, ScalesThePriorByTheTimeOnTheFloorAndHalfTheSlack) {
  const Promise tight = quoter.quote(basis(minute(100)));
  EXPECT_EQ(tight.earliest, minute(90));
  EXPECT_EQ(tight.date, minute(100));
  EXPECT_EQ(tight.latest, minute(120));
  EXPECT_EQ(quoter.quote(basis(minute(140))).latest, minute(124));
  EXPECT_EQ(quoter.quote(basis()).latest, minute(130));
}

TEST_F(Quoting, MovesHalfWayToWhatThirtyOrdersHaveShown) {
  const Quoter::Basis tight = basis(minute(100));
  for (OrderNumber number = 0; number < 30; ++number) {
    quoter.promise(number, tight);
    quoter.close(number, minute(140));
  }
  EXPECT_EQ(quoter.quote(tight).date, minute(120));
}

TEST_F(Quoting, LearnsNothingFromACancelledOrderOrOneWithNoPromise) {
  quoter.promise(0, basis());
  quoter.close(0, std::nullopt);
  quoter.close(1, minute(500));
  EXPECT_EQ(quoter.quote(basis()).date, minute(100));
}

TEST(DueDateQuoter, PromisesTheMeanWorkUntilEightOrdersHaveEnded) {
  const SmallShop shop("{routing: sp}");
  const auto order = shop.order("A", "line");
  DueDateQuoter quoter(shop.coordinator().rules.policy);
  for (OrderNumber number = 0; number < 8; ++number) {
    const Promise promise = quoter.promise(number, *order, {}, {});
    EXPECT_EQ(promise.date, minute(15));
    EXPECT_EQ(promise.latest, minute(15 * 1.4));
    quoter.close(number, minute(45));
  }
  EXPECT_EQ(quoter.promise(8, *order, minute(100), {}).date, minute(145));
}

}  // namespace
}  // namespace takt
