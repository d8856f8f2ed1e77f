// When a running shop takes a new plan, and when it goes on with the old one.

#include "coordinator/release/replan.h"

#include <gtest/gtest.h>

#include "formats/scenario/load.h"
#include "support/minutes.h"

namespace takt {
namespace {

/// Returns the planned sequence on one machine, of orders of an hour each that are due at these
/// minutes. The old plan has the first two, in their order.
std::string sequence_of(const std::vector<double>& due_times, Duration freeze = {}) {
  const Scenario scenario = parse_scenario(R"(
stages: {mill: [m]}
products: {hub: {route: [{stage: mill, time: 60}]}}
orders: [{id: unused, product: hub}]
)",
                                           "shop");
  Snapshot shop{.machines = {{{MachineId(0)}}}};
  std::vector<Itinerary> old;
  for (OrderNumber number = 0; number < due_times.size(); ++number) {
    const Order order{
        std::to_string(number), scenario.products.at(0), {}, minute(due_times[number])};
    shop.jobs.push_back({{number, 0}, std::make_shared<Order>(order)});
    old.push_back({{number, 0}});
    if (number < 2) old.back().visits = {{0, MachineId(0), minute(number == 0 ? 0 : 60), 1}};
  }
  std::string sequence(due_times.size(), ' ');
  for (const Itinerary& each : replan(shop, old, {.method = "anneal", .freeze = freeze}))
    sequence.at(each.visits.at(0).turn - 1) = std::string("ABC").at(each.job.order);
  return sequence;
}

TEST(Replan, ChangesTheSequenceToSaveALateOrder) {
  EXPECT_EQ(sequence_of({5000, 60}), "BA");
}

TEST(Replan, KeepsTheNearFutureWhenAChangeGainsLittle) {
  EXPECT_EQ(sequence_of({5000, 4000}), "AB");
  EXPECT_EQ(sequence_of({5000, 4000, 3000}), "ABC");
}

TEST(Replan, PutsARushOrderFirstUnlessThatTimeIsFrozen) {
  EXPECT_EQ(sequence_of({5000, 5000, 60}).front(), 'C');
  EXPECT_EQ(sequence_of({5000, 5000, 60}, kMinute * 30), "ACB");
}

}  // namespace
}  // namespace takt
