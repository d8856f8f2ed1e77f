#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <limits>
#include <set>
#include <string>
#include <system_error>

#include "report/measures.h"
#include "report/staged_files.h"

namespace takt {
namespace {

namespace fs = std::filesystem;

Time minute(int count) {
  return Time(kMinute * count);
}

OrderRecord completed(int arrival, std::optional<int> due, int end) {
  return {.arrival = minute(arrival),
          .due = due ? std::optional(minute(*due)) : std::nullopt,
          .status = OrderRecord::Status::completed,
          .end = minute(end)};
}

Summary measure(const std::vector<OrderRecord>& orders, Time warm_up = {},
                TimeUnit unit = TimeUnit::minute) {
  Measures measures({.unit = unit, .warm_up = warm_up});
  std::int64_t place = 0;
  for (const OrderRecord& order : orders) measures.add(order, ++place);
  return measures.summary();
}

TEST(Measures, LatenessCoversTheOrdersWithADueDate) {
  // 4 early of an allowance of 20, 15 late of 30, on the dot, and one with no due date.
  const Summary summary = measure(
      {completed(0, 20, 16), completed(10, 40, 55), completed(5, 30, 30), completed(0, {}, 14)});
  EXPECT_EQ(summary.measured, 4);
  EXPECT_EQ(summary.with_due_date, 3);
  EXPECT_DOUBLE_EQ(summary.mean_flow_time, (16 + 45 + 25 + 14) / 4.0);
  EXPECT_DOUBLE_EQ(summary.mean_earliness, 4 / 3.0);
  EXPECT_DOUBLE_EQ(summary.mean_tardiness, 5);
  EXPECT_DOUBLE_EQ(summary.mean_et, 19 / 3.0);
  EXPECT_DOUBLE_EQ(summary.rer, (0.2 + 0.5 + 0) / 3);
  EXPECT_DOUBLE_EQ(summary.percent_tardy, 100 / 3.0);
}

TEST(Measures, AnOrderDueOnArrivalIsLateButHasNoRelativeError) {
  const Summary summary = measure({completed(10, 10, 16), completed(0, 10, 11)});
  EXPECT_DOUBLE_EQ(summary.mean_tardiness, 3.5);
  EXPECT_DOUBLE_EQ(summary.rer, 0.1);
}

TEST(Measures, JobTimesAreMeansOverJobsNotOrders) {
  OrderRecord pump = completed(0, {}, 60);  // two parts and their assembly
  pump.jobs = 3;
  pump.floor_time = kMinute * 70;
  pump.released_jobs = 2;
  pump.pool_time = kMinute * 8;
  pump.joined_jobs = 2;
  pump.assembly_delay = kMinute * 9;
  OrderRecord shaft = completed(0, {}, 11);
  shaft.jobs = shaft.released_jobs = 1;
  shaft.floor_time = kMinute * 10;
  shaft.pool_time = kMinute;
  const Summary summary = measure({pump, shaft});
  EXPECT_DOUBLE_EQ(summary.mean_floor_time, 20);
  EXPECT_DOUBLE_EQ(summary.mean_pool_time, 3);
  EXPECT_DOUBLE_EQ(summary.mean_assembly_delay, 4.5);
}

TEST(Measures, EachOrderPricesItsOwnMissAndRejectsInTheScenariosUnit) {
  OrderRecord early = completed(0, 180, 60);
  early.terms.early_cost = 3;
  OrderRecord late = completed(0, 60, 90);
  late.terms.late_cost = 8;
  late.rejects = 1.5;
  late.terms.reject_cost = 4;
  const Summary summary = measure({early, late}, {}, TimeUnit::hour);
  EXPECT_DOUBLE_EQ(summary.mean_cost, (2 * 3 + 0.5 * 8 + 1.5 * 4) / 2);
  EXPECT_DOUBLE_EQ(summary.rejects, 1.5);
}

TEST(Measures, LateOrdersWeighAsMuchAsTheirLateCost) {
  std::vector orders{completed(0, 10, 16), completed(0, 10, 10), completed(0, {}, 40)};
  orders[0].terms.late_cost = 3;
  const Summary summary = measure(orders);
  EXPECT_EQ(summary.percent_on_time(), 50);
  EXPECT_DOUBLE_EQ(summary.weighted_percent_tardy, 75);
  EXPECT_DOUBLE_EQ(summary.mean_weighted_tardiness, 3 * 6 / 2.0);
  EXPECT_EQ(summary.max_flow_time, 40);
  EXPECT_FALSE(measure({orders[2]}).percent_on_time());
}

TEST(Measures, WipAndThroughputCoverEveryOrderAfterTheWarmUp) {
  std::vector orders{completed(0, {}, 20), completed(10, {}, 60), completed(60, {}, 150),
                     completed(90, {}, 120)};
  orders[1].release = minute(45);
  orders[2].release = minute(60);
  orders[2].status = OrderRecord::Status::unfinished;
  orders[3].status = OrderRecord::Status::cancelled;  // in the pool
  Summary summary = measure(orders, minute(30), TimeUnit::hour);
  summary.end = minute(150);
  EXPECT_DOUBLE_EQ(summary.mean_wip(), (30 + 90 + 30) / 120.0);
  EXPECT_DOUBLE_EQ(summary.mean_floor_wip(), (15 + 90) / 120.0);
  EXPECT_DOUBLE_EQ(summary.throughput(), 0.5);
}

TEST(Measures, ForecastErrorsDoNotCancel) {
  std::vector orders(3, completed(0, {}, 20));
  EXPECT_FALSE(measure(orders).mean_forecast_error);
  orders[0].forecast = minute(14);
  orders[1].forecast = minute(24);
  EXPECT_EQ(measure(orders).mean_forecast_error, 5);
}

TEST(Measures, EveryOrderIsCountedButOnlyThoseCompletedAfterTheWarmUpAreMeasured) {
  std::vector orders{completed(0, 1, 29), completed(22, 40, 30), completed(0, 1, 50),
                     completed(0, 1, 60)};
  orders[2].status = OrderRecord::Status::cancelled;
  orders[3].status = OrderRecord::Status::unfinished;
  const Summary summary = measure(orders, minute(30));
  EXPECT_EQ(summary.orders, 4);
  EXPECT_EQ(summary.completed, 2);
  EXPECT_EQ(summary.cancelled, 1);
  EXPECT_EQ(summary.unfinished, 1);
  EXPECT_EQ(summary.measured, 1);
  EXPECT_EQ(summary.mean_flow_time, 8);
  EXPECT_EQ(summary.percent_tardy, 0);
}

TEST(Measures, TheMeanOfNothingIsZero) {
  const Summary summary = measure({});
  EXPECT_EQ(summary.mean_flow_time, 0);
  EXPECT_EQ(summary.rer, 0);
  EXPECT_EQ(summary.mean_wip(), 0);
  EXPECT_EQ(summary.utilisation(), 0);
}

TEST(Utilisation, IsWorkAndSetupOverTheTimeOnShift) {
  Summary summary;
  summary.machines = {
      {.working = kHour * 5, .setup = kHour, .down = kHour, .off_shift = kHour * 16, .idle = kHour},
      {.working = kHour * 2, .idle = kHour * 22}};
  EXPECT_DOUBLE_EQ(utilisation_of(summary.machines[0]), 0.75);
  EXPECT_DOUBLE_EQ(summary.utilisation(), 0.25);
}

TEST(Utilisation, TheSumOverManyMachinesDoesNotOverflow) {
  Summary summary;
  summary.machines.assign(100, {.idle = kLongestTime});
  EXPECT_EQ(summary.machine_time().idle.micros(), std::numeric_limits<std::int64_t>::max());
}

class StagedFilesTest : public testing::Test {
 protected:
  StagedFilesTest() {
    std::string name = testing::TempDir() + "takt-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::system_error(errno, std::generic_category());
    directory = name;
    std::ofstream(directory / "a") << "old";
  }
  void TearDown() override { fs::remove_all(directory); }

  std::string text_of(const char* name) const {
    std::string text;
    std::ifstream(directory / name) >> text;
    return text;
  }

  std::string listing() const {
    std::string text;
    for (const fs::path& path : std::set<fs::path>(fs::directory_iterator(directory), {})) {
      text += path.filename().string() + ";";
    }
    return text;
  }

  fs::path directory;
};

TEST_F(StagedFilesTest, NothingIsReplacedBeforeTheCommit) {
  StagedFiles files(directory);
  files.add("a", "new");
  files.add("b", "more");
  EXPECT_EQ(text_of("a"), "old");
  files.commit();
  EXPECT_EQ(text_of("a"), "new");
  EXPECT_EQ(listing(), "a;b;");
}

TEST_F(StagedFilesTest, AFailureLeavesTheOlderFilesAndNoOthers) {
  fs::create_directory(directory / "b");
  {
    StagedFiles files(directory);
    files.add("a", "new");
    EXPECT_THROW(files.add("b", "more"), std::system_error);
  }
  EXPECT_EQ(text_of("a"), "old");
  EXPECT_EQ(listing(), "a;b;");
}

TEST_F(StagedFilesTest, DirectoriesMadeInVainAreRemoved) {
  StagedFiles(directory / "one" / "two").add("a", "new");
  EXPECT_EQ(listing(), "a;");
}

}  // namespace
}  // namespace takt
