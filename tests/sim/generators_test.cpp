#include <algorithm>
#include <map>
#include <set>

#include "formats/values.h"
#include "shop/order_stream.h"
#include "support/run.h"

namespace takt {
namespace {

/// A generated shop, with all its orders drawn.
struct Generated : Scenario {
  explicit Generated(const std::string& parameters, const Lines& settings = {})
      : Scenario(scenario_of("generate: {shop: " + parameters + "}", settings)) {
    OrderStream stream(*this);
    while (const auto order = stream.next()) drawn.push_back(*order);
  }

  /// The work of all orders over the time that all machines have until the last arrives.
  double load() const {
    Duration work;
    for (const Order& order : drawn) work += order.product->critical_work();
    return work / (drawn.back().arrival.since_zero() * std::ssize(plant.machines));
  }

  /// Every processing time that occurs, in minutes.
  std::set<double> times() const {
    std::set<double> all;
    for (const Order& order : drawn) {
      for (const Operation& operation : order.product->parts[0].operations) {
        for (const MachineTime& each : operation.times) all.insert(each.time / kMinute);
      }
    }
    return all;
  }

  std::vector<Order> drawn;
};

const std::vector<Operation>& operations_of(const Order& order) {
  return order.product->parts[0].operations;
}

std::size_t stages_visited(const Order& order) {
  std::set<StageId> stages;
  for (const Operation& operation : operations_of(order)) stages.insert(operation.stage);
  return stages.size();
}

std::set<double> whole_numbers(int low, int high) {
  std::set<double> numbers;
  for (int number = low; number <= high; ++number) numbers.insert(number);
  return numbers;
}

TEST(JobShop, VisitsEachOfTenMachinesOnceAndIsDueAfterFourTimesItsWork) {
  const Generated shop("job-shop");
  EXPECT_EQ(shop.measured_orders, (OrderRange{501, 2500}));
  EXPECT_EQ(shop.times(), whole_numbers(1, 49));
  EXPECT_NEAR(Generated("job-shop, load: 0.95, orders: 20000").load(), 0.95, 0.02);
  std::set<StageId> firsts;
  for (const Order& order : shop.drawn) {
    ASSERT_EQ(operations_of(order).size(), 10);
    ASSERT_EQ(stages_visited(order), 10);
    ASSERT_EQ(order.due - order.arrival, order.product->critical_work() * 4);
    firsts.insert(operations_of(order)[0].stage);
  }
  EXPECT_EQ(firsts.size(), 10);
}

TEST(JobShop, WithNoDueDatesHasTheSameOrders) {
  const Generated dated("job-shop, orders: 60");
  const Generated undated("job-shop, orders: 60, due: none");
  EXPECT_EQ(undated.measured_orders, (OrderRange{11, 50}));
  EXPECT_EQ(undated.load(), dated.load());
  for (const Order& order : undated.drawn) EXPECT_EQ(order.due, kNever);
  EXPECT_THROW(Generated("job-shop, due: never"), InputError);
}

TEST(FlexibleJobShop, HasWeightedOrdersAndAChoiceOfEqualMachines) {
  const Generated shop("flexible-job-shop");
  EXPECT_EQ(shop.measured_orders, (OrderRange{1001, 6000}));
  EXPECT_EQ(shop.times(), whole_numbers(1, 99));
  EXPECT_NEAR(shop.load(), 0.85, 0.04);
  std::map<double, double> shares;
  std::set<double> lengths;
  std::set<double> choices;
  for (const Order& order : shop.drawn) {
    shares[order.terms.late_cost] += 1.0 / 7000;
    lengths.insert(static_cast<double>(operations_of(order).size()));
    ASSERT_EQ(order.due - order.arrival, kMinute * 75 * std::ssize(operations_of(order)));
    for (const Operation& operation : operations_of(order)) {
      choices.insert(static_cast<double>(operation.times.size()));
      ASSERT_EQ(operation.work_range().least, operation.work_range().most);
    }
  }
  EXPECT_EQ(lengths, whole_numbers(1, 10));
  EXPECT_EQ(choices, whole_numbers(1, 10));
  EXPECT_NEAR(shares[1], 0.2, 0.02);
  EXPECT_NEAR(shares[2], 0.6, 0.02);
  EXPECT_NEAR(shares[4], 0.2, 0.02);
}

TEST(WorkCentres, StartWithAnOrderForEachMachine) {
  const Generated shop("work-centres");
  ASSERT_EQ(shop.drawn.size(), 120);
  EXPECT_EQ(shop.plant.machines.size(), 6);
  for (int i = 0; i < 6; ++i) {
    EXPECT_EQ(shop.drawn[i].arrival, Time());
    EXPECT_EQ(operations_of(shop.drawn[i])[0].stage, StageId(i / 2));
  }
  EXPECT_NEAR(Generated("work-centres, orders: 5000").load(), 0.9, 0.04);
}

TEST(WorkCentres, HaveTwoRangesOfTimesAndTwoOfDueDates) {
  EXPECT_EQ(Generated("work-centres").times(), whole_numbers(5, 25));
  EXPECT_EQ(Generated("work-centres, times: narrow").times(), whole_numbers(10, 20));
  for (const auto& [due, loosest] : {std::pair("tight", 2), std::pair("loose", 3)}) {
    std::set<double> factors;
    for (const Order& order : Generated(std::string("work-centres, due: ") + due).drawn) {
      ASSERT_EQ(stages_visited(order), 3);
      factors.insert((order.due - order.arrival) / order.product->critical_work());
    }
    EXPECT_NEAR(*factors.begin(), 1, 0.1);
    EXPECT_NEAR(*factors.rbegin(), loosest, 0.1);
  }
}

TEST(WorkloadShop, HasRoutesOfOneToSixStationsAtALoadOfNinetyPercent) {
  const Generated shop("workload-shop");
  EXPECT_NEAR(shop.load(), 0.9, 0.02);
  EXPECT_NEAR(*shop.times().rbegin(), 3.99, 0.01);
  std::set<double> lengths;
  for (const Order& order : shop.drawn) {
    ASSERT_EQ(stages_visited(order), operations_of(order).size());
    ASSERT_NEAR((order.due - order.arrival) / kMinute, 32, 4);
    lengths.insert(static_cast<double>(operations_of(order).size()));
  }
  EXPECT_EQ(lengths, whole_numbers(1, 6));
}

/// Processing over capacity at the busiest stage, while orders arrive.
double busiest_load(const Generated& shop) {
  const Interval span{Time(), shop.drawn.back().arrival};
  std::map<MachineId, Duration> work;  // if the machine did all of its stage's
  for (const Order& order : shop.drawn) {
    for (const Operation& operation : operations_of(order)) {
      for (const auto& [machine, time] : operation.times) work[machine] += time;
    }
  }
  double busiest = 0;
  for (const Stage& stage : shop.plant.stages) {
    double capacity = 0;
    for (const MachineId machine : stage.machines)
      capacity += shop.plant.machines[machine.index()].shifts.open_time(span) / work[machine];
    busiest = std::max(busiest, 1 / capacity);
  }
  return busiest;
}

TEST(MakeToOrder, LoadsItsBusiestStageAsAskedWhateverItsSize) {
  for (const std::string size : {"days: 1000", "orders: 10000, days: 100, stages: 3"}) {
    const Generated shop("make-to-order, load: 0.9, " + size);
    EXPECT_EQ(shop.drawn.size(), 10'000);
    EXPECT_NEAR(busiest_load(shop), 0.9 * 0.88, 0.04) << size;
  }
}

TEST(MakeToOrder, TakesOrdersOnWorkingDaysAndIsDueAtTheEndOfOne) {
  // The start is a Saturday, and the clocks change within the run.
  const Generated shop("make-to-order", {"start=2026-03-07 12:00", "time_zone=Europe/Berlin"});
  const Calendar office =
      scenario_of("generate: make-to-order", {"start=2026-03-07 12:00", "time_zone=Europe/Berlin",
                                              "machines.m1-1.shifts=mon-fri 07:00-16:00"})
          .plant.machines[0]
          .shifts;
  ASSERT_EQ(shop.drawn.size(), 600);
  std::set<double> allowed;
  for (const Order& order : shop.drawn) {
    ASSERT_TRUE(office.is_open(order.arrival));
    ASSERT_TRUE(office.is_open(order.due - kHour * 12));
    ASSERT_TRUE(format_instant(order.due, shop).ends_with(" 00:00"));
    allowed.insert(
        static_cast<int>((office.open_time({order.arrival, order.due}) - kSecond) / (kHour * 9)));
  }
  EXPECT_EQ(allowed, whole_numbers(6, 16));
}

TEST(MakeToOrder, ABacklogIsThereAtTheStart) {
  const Generated shop("make-to-order, backlog: 200, orders: 30");
  EXPECT_EQ(shop.drawn.size(), 230);
  EXPECT_EQ(std::ranges::count(shop.drawn, Time(), &Order::arrival), 200);
  EXPECT_EQ(Generated("make-to-order, backlog: 40, orders: 0").drawn.size(), 40);
}

TEST(StandardShops, RunToTheEndWithEarlyFreeAndNameNoRule) {
  for (const std::string shop :
       {"make-to-order", "make-to-order, stages: 1", "make-to-order, stages: 40, products: 2",
        "job-shop", "flexible-job-shop", "work-centres", "workload-shop"}) {
    SCOPED_TRACE(shop);
    const CheckedRun run("generate: {orders: 60, shop: " + shop + "}");
    const Policy& policy = run.scenario.policy;
    EXPECT_EQ(policy.release.name + policy.routing.name + policy.dispatch.name, "");
    EXPECT_EQ(run.summary.completed, 60);
    EXPECT_EQ(OrderStream(run.scenario).next().value_or(Order()).terms.early_cost, 0);
  }
}

}  // namespace
}  // namespace takt
