#include "study/resample.h"

#include <gtest/gtest.h>

#include <set>

#include "formats/scenario/load.h"
#include "support/minutes.h"

namespace takt {
namespace {

Scenario shop_with_orders(const std::string& orders, std::uint64_t seed = 1) {
  Scenario scenario = parse_scenario(R"(
stages: {saw: [s1], mill: [m1]}
products:
  hub: {route: [{stage: saw, time: 1}, {stage: mill, time: 2}]}
  rod: {route: [{stage: saw, time: 3}]}
orders: )" + orders,
                                     "shop.yaml");
  scenario.seed = seed;
  return scenario;
}

/// An order's quantity tells which listed order it was drawn from.
constexpr const char* kMixedOrders = R"([
  {id: begun, product: hub, quantity: 9, done: [saw], due: 5},
  {id: A, product: hub, quantity: 1, due: 10},
  {id: B, product: rod, quantity: 2},
  {id: E, product: rod, quantity: 5, arrival: 111, due: 161},
  {id: C, product: hub, quantity: 3, arrival: 1, due: 31},
  {id: D, product: rod, quantity: 4, arrival: 11, due: 51},
  {id: beyond, product: rod, quantity: 8, arrival: 5000}]
until: 1000
events: [{at: 18, cancel: D}])";

Scenario mixed_sample(std::uint64_t seed) {
  Scenario scenario = shop_with_orders(kMixedOrders, seed);
  resample_orders(scenario);
  return scenario;
}

void expect_like_its_source(const Order& order) {
  const std::int64_t source = order.terms.quantity.rounded_up();
  EXPECT_EQ(order.product->id, ProductId(source == 1 || source == 3 ? 0 : 1));
  EXPECT_EQ(order.due, source == 2 ? kNever : order.arrival + minutes(10) * source);
  EXPECT_EQ(order.cancel_at, source == 4 ? order.arrival + minutes(7) : kNever);
}

TEST(Resample, MovesWholeOrdersAndKeepsTheIdsAndTheShopsState) {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Scenario sample = mixed_sample(seed);
    std::string ids;
    for (const Order& order : sample.orders) ids += order.id + " ";
    ASSERT_EQ(ids, "begun A B E C D beyond ");
    EXPECT_EQ(sample.orders.front().terms.quantity, 9);
    EXPECT_EQ(sample.orders.back().arrival, Time(minutes(5000)));
    EXPECT_TRUE(sample.cancellations.empty());
    for (std::size_t i = 1; i <= 5; ++i) expect_like_its_source(sample.orders[i]);
  }
}

TEST(Resample, KeepsTheBacklogApartAndDrawsTheLaterGaps) {
  std::set<std::int64_t> in_backlog;
  std::set<std::int64_t> later;
  std::set<Duration> gaps;
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    const std::vector<Order> orders = mixed_sample(seed).orders;
    EXPECT_EQ(orders[2].arrival, Time());
    in_backlog.insert(orders[2].terms.quantity.rounded_up());
    later.insert(orders[5].terms.quantity.rounded_up());
    gaps.insert(orders[5].arrival - orders[4].arrival);
  }
  EXPECT_EQ(in_backlog, (std::set<std::int64_t>{1, 2}));
  EXPECT_EQ(later, (std::set<std::int64_t>{3, 4, 5}));
  EXPECT_EQ(gaps, (std::set{minutes(1), minutes(10), minutes(100)}));
}

TEST(Resample, NeedsOrdersOrGapsThatDiffer) {
  const auto can = [](const std::string& last) {
    return can_resample(shop_with_orders(
        "[{id: A, product: hub, due: 9}, {id: B, product: hub, arrival: 5, due: 14}, {id: C, " +
        last + "}]"));
  };
  EXPECT_FALSE(can("product: hub, arrival: 10, due: 19"));
  EXPECT_FALSE(can("product: hub, done: [saw]"));
  EXPECT_TRUE(can("product: hub, arrival: 11, due: 20"));
  EXPECT_TRUE(can("product: hub, arrival: 10, due: 20"));
  EXPECT_TRUE(can("product: rod, arrival: 10, due: 19"));
  EXPECT_TRUE(can("product: hub, arrival: 10, due: 19, late_cost: 2"));
}

}  // namespace
}  // namespace takt
