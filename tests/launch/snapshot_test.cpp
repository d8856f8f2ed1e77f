// Simulating a snapshot gives the dates that the shop projects. Each case stops a generated shop in
// mid-work, and takes the snapshot from the state of its own coordinator.

#include "node/api/snapshot.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "coordinator/coordinator.h"
#include "coordinator/entered_state.h"
#include "node/api/snapshot_plant.h"
#include "node/system/temporary_directory.h"
#include "support/run.h"

namespace takt {
namespace {

/// Lends the agents of a backend that outlives the run.
class BorrowedBackend final : public AgentBackend {
 public:
  explicit BorrowedBackend(AgentBackend& owner) : owner_(&owner) {}
  Agent& agent(std::size_t index) override { return owner_->agent(index); }
  void finish_round(Clocks /*clocks*/, Effects& /*effects*/) override {}
  int processes() const override { return 0; }

 private:
  AgentBackend* owner_;
};

ShopPicture picture_at(Time now, Scenario scenario) {
  scenario.until = now;
  const auto agents = make_in_process_backend(configure_agents(scenario), scenario.names);
  simulate(scenario, {.make_backend = [&](const auto& /*settings*/, const Names& /*names*/) {
             return std::make_unique<BorrowedBackend>(*agents);
           }});
  const auto& coordinator = dynamic_cast<const Coordinator&>(agents->agent(0));
  ShopPicture picture{.floor = coordinator.projector()->floor(), .state = coordinator.state(now)};
  picture.state.lists_operations = true;
  for (const ShopState::JobState& each : picture.state.jobs)
    picture.orders[each.job->id.order] = coordinator.book().find(each.job->id.order)->spec;
  return picture;
}

struct Agreement {
  int orders = 0;
  int exact = 0;
  double difference = 0;  ///< The sum over the orders, in microseconds.
  double time_left = 0;   ///< The sum of their projected times until completion.
  std::string first_miss;

  double share_exact() const { return static_cast<double>(exact) / orders; }
  double relative_difference() const { return difference / time_left; }
};

/// For each order's id, the name, the machine and the end of each of its operations.
using OperationsByOrder =
    std::map<std::string, std::set<std::tuple<std::string, std::string, Time>>>;

OperationsByOrder operations_of(const Schedule& schedule, const Names& names) {
  OperationsByOrder operations;
  for (const ScheduledOperation& row : schedule)
    operations[row.order].emplace(row.operation, names.machines[row.machine], row.end);
  return operations;
}

OperationsByOrder operations_of(const Projected& projected, const ShopPicture& picture,
                                const Names& names) {
  OperationsByOrder operations;
  for (const ProjectedOperation& each : *projected.operations) {
    const Order& order = *picture.orders.at(each.job.order);
    operations[order.id].emplace(order.product->parts.at(each.job.part).full_name(each.operation),
                                 names.machines[each.machine], each.time.to);
  }
  return operations;
}

void compare(const Scenario& scenario, Time now, Agreement& agreement) {
  const ShopPicture picture = picture_at(now, scenario);
  if (picture.orders.empty()) return;
  const TemporaryDirectory folder;
  store_plant(NodeDirectory(folder.path()), scenario,
              rules_of(configure_agents(scenario).front()).policy);
  const std::string text = snapshot_text(picture, scenario.names, folder.path());

  Scenario snapshot = scenario_of(text);
  for (Machine& machine : snapshot.plant.machines) {
    machine.variation = Distribution::fixed(1.0);
    machine.rework = {};
    machine.failures.reset();
  }
  const RunRecord record = simulate(snapshot, {.record = true}).record;
  EXPECT_EQ(check_schedule(snapshot, record.schedule), std::vector<Violation>()) << text;
  std::map<std::string, Time> ends;
  for (const OrderRecord& order : record.orders) ends[order.id] = order.end;

  const Projected projected = project_as_entered(picture.floor, picture.state);
  OperationsByOrder in_simulation = operations_of(record.schedule, snapshot.names);
  OperationsByOrder in_projection = operations_of(projected, picture, scenario.names);
  for (const ProjectedOrder& order : *projected.orders) {
    const std::string& id = picture.orders.at(order.order)->id;
    const Time simulated = ends.contains(id) ? ends.at(id) : now;  // It may have no work left.
    ++agreement.orders;
    const bool is_exact = simulated == order.end && in_simulation[id] == in_projection[id];
    agreement.exact += is_exact ? 1 : 0;
    agreement.difference += (simulated - order.end).abs().real();
    agreement.time_left += (order.end - now).real();
    if (is_exact || !agreement.first_miss.empty()) continue;
    agreement.first_miss =
        fmt::format("{}order {} differs. It ends at {}, and is projected for {}", text, id,
                    format_time(simulated, scenario.unit), format_time(order.end, scenario.unit));
  }
}

Policy policy_of(const std::string& text) {
  return scenario_of("{stages: {s: m}, orders: {id: a, product: {route: {stage: s, time: 1}}}}",
                     {"policy=" + text})
      .policy;
}

/// Compares at three instants of each run, and prints the figures that docs/scenario.md gives.
Agreement agreement_of(const Lines& shops, const std::string& policy, int seeds) {
  Agreement agreement;
  for (const std::string& shop : shops) {
    for (int seed = 1; seed <= seeds; ++seed) {
      Scenario scenario = scenario_of(fmt::format("{{seed: {}, generate: {}}}", seed, shop));
      scenario.policy = policy_of(policy);
      scenario.policy.projection = true;
      scenario.network = {};
      scenario.warm_up = {};
      Random random = Random(seed).of("slowness");
      for (Machine& machine : scenario.plant.machines)
        machine.slowness = random.chance(0.2) ? random.integer(80, 150) / 100.0 : 1;
      const Duration length = simulate(scenario).summary.makespan.since_zero();
      for (const double share : {0.17, 0.41, 0.73})
        compare(scenario, Time(length.scaled(share)), agreement);
    }
  }
  fmt::print("{}: {} of {} orders exact, difference {:.1f}%\n", policy, agreement.exact,
             agreement.orders, 100 * agreement.relative_difference());
  EXPECT_GT(agreement.orders, 100);
  return agreement;
}

Lines shops_with_plain_routes() {
  return {"{shop: make-to-order, orders: 60, days: 6}", "{shop: flexible-job-shop, orders: 60}",
          "{shop: job-shop, orders: 60}", "{shop: flow-shop, orders: 40, stages: 4}",
          "assembly-tree"};
}

Lines shops_with_branches() {
  return {"tangle", "{shop: mould-shop, orders: 12}"};
}

Lines all_shops() {
  Lines shops = shops_with_plain_routes();
  for (const std::string& shop : shops_with_branches()) shops.push_back(shop);
  return shops;
}

TEST(SnapshotOfAShop, GivesTheProjectedDatesUnderTheDefaultRules) {
  EXPECT_EQ(agreement_of(shops_with_plain_routes(), "{goal: on-time}", 8).first_miss, "");
}

TEST(SnapshotOfAShop, GivesThemIfRoutesHaveBranches) {
  EXPECT_EQ(agreement_of(shops_with_branches(), "{goal: on-time}", 30).first_miss, "");
}

TEST(SnapshotOfAShop, GivesThemUnderOtherRulesThatDecideOnTheFloor) {
  for (const char* policy : {"{goal: just-in-time}", "{routing: first-idle}", "{routing: priced}",
                             "{routing: brs}", "{release: conwip}"})
    EXPECT_EQ(agreement_of(all_shops(), policy, 3).first_miss, "") << policy;
}

TEST(SnapshotOfAShop, GivesThemUnderRulesThatFixRoutes) {
  for (const char* policy : {"{release: lums-cor}", "{routing: smw}", "{routing: rs}"})
    EXPECT_EQ(agreement_of(all_shops(), policy, 3).first_miss, "") << policy;
}

/// An order of a scenario has one release time for all its parts.
TEST(SnapshotOfAShop, NearlyGivesThemIfPartsAreReleasedSeparately) {
  EXPECT_GT(agreement_of(all_shops(), "{release: bil}", 3).share_exact(), 0.95);
}

/// A simulation makes a new plan, and a projection follows none.
TEST(SnapshotOfAShop, GivesAValidScheduleUnderAPlan) {
  const char* policy = "{release: {rule: plan, iterations: 5}}";
  EXPECT_LT(agreement_of(all_shops(), policy, 3).relative_difference(), 0.3);
}

}  // namespace
}  // namespace takt
