// Changes of settings while work is in progress. The transcripts in custody/ show single cases.

#include <gmock/gmock.h>

#include <cstdlib>

#include "agents/custody/dispatched_jobs.h"
#include "agents/dispatch/dispatch_rule.h"
#include "agents/routing/routing_rule.h"
#include "coordinator/scripted_shop.h"
#include "coordinator/small_shop.h"

namespace takt {
namespace {

SmallShop live_shop(const std::string& policy, const std::string& plant = kSmallShop) {
  return SmallShop(policy, Faults::any, plant);
}

std::ptrdiff_t stored_bookings(DrivenCoordinator& coordinator) {
  return std::ranges::count_if(
      coordinator.facts(), [](const Fact& fact) { return std::holds_alternative<Booking>(fact); });
}

const char* const kCapOfOne = "{release: {rule: conwip, cap: 1}, routing: sp}";
const char* const kNoCap = "{release: immediate, routing: sp}";

TEST(ChangedReleaseRule, LeavesNoBookingBehind) {
  DrivenCoordinator first(live_shop(kCapOfOne));
  first.place("single", {{"A", kNever}});
  ASSERT_EQ(stored_bookings(first), 1);
  DrivenCoordinator second(live_shop(kNoCap), first.facts());
  EXPECT_EQ(stored_bookings(second), 0);
}

TEST(ChangedReleaseRule, DropsTheBookingsThatAnOlderReleaseLeft) {
  DrivenCoordinator coordinator(live_shop(kCapOfOne), {Booking{{7, 0}, {}, true}});
  coordinator.place("single", {{"A", kNever}});
  EXPECT_EQ(coordinator.released(), "A");
}

TEST(ChangedReleaseRule, CountsTheJobsThatAreAlreadyOnTheFloor) {
  const SmallShop shop = live_shop(kCapOfOne);
  DrivenCoordinator first(live_shop(kNoCap));
  first.place("single", {{"A", kNever}});
  DrivenCoordinator second(shop, first.facts());
  second.place("single", {{"B", kNever}});
  EXPECT_EQ(second.released(), "");
  JobPtr job = shop.job(0, "single");
  finish_route(*job, {});
  second.receive(Address::of(kC1), Handover{std::move(job)});
  EXPECT_EQ(second.released(), "B");
}

TEST(ChangedReleaseRule, DoesNotCountAFinishedPartThatWaitsForOneInThePool) {
  DrivenCoordinator first(live_shop(kCapOfOne));
  first.place("kit", {{"A", kNever}});
  ASSERT_EQ(first.released(), "Alid");
  std::vector<Fact> facts = first.facts();
  std::erase_if(facts, [](const Fact& fact) { return std::holds_alternative<Booking>(fact); });
  EXPECT_EQ(DrivenCoordinator(live_shop(kCapOfOne), facts).released(), "Apin, A");
}

TEST(ChangedReleaseRule, ForgetsThePartsThatAStageWithOldSettingsDidNotReport) {
  const SmallShop shop = live_shop("{release: {rule: conwip, cap: 2}, routing: sp}");
  DrivenCoordinator coordinator(shop);
  coordinator.place("kit", {{"A", kNever}});
  JobPtr assembly = shop.job(0, "kit");
  assembly->awaited = 0;
  assembly->holds = 3;
  finish_route(*assembly, {});
  coordinator.receive(Address::of(kF), Handover{std::move(assembly)});
  EXPECT_EQ(stored_bookings(coordinator), 0);
}

TEST(OlderSettings, RunWithAnOrderThatNamesAnUnknownStageAndMachine) {
  const std::string smaller = R"(
stages: {cut: [c1]}
products: {single: {route: [{stage: cut, time: 5}]}}
orders: [{id: unused, product: single}]
)";
  for (const std::string policy :
       {"{goal: on-time}", "{goal: just-in-time}", "{release: plan}", "{release: pr1}"}) {
    SCOPED_TRACE(policy);
    DrivenCoordinator first(live_shop("{release: bil, routing: sp}"));
    first.place("line", {{"A", Time(kHour)}});
    ASSERT_EQ(first.released(), "");
    DrivenCoordinator second(live_shop(policy, smaller), first.facts());
    EXPECT_GE(second.coordinator().forecast(second.booked("A"), {}), Time(kMinute * 14));
    second.advance_to(Time(kHour));
    EXPECT_THAT(second.released(), testing::StartsWith("A"));
  }
}

TEST(MissedFence, IsMadeUpByTheStageAloneAfterTheUsualWait) {
  const SmallShop shop = live_shop(kNoCap);
  const LinkTiming timing = shop.coordinator().rules.link.value();
  DispatchedJobs jobs(timing);
  jobs.recall(RoutedJob{kC1, 0, 0, shop.job(0, "single")});
  jobs.recall(RoutedJob{kC1, 0, 1, shop.job(1, "single")});
  jobs.recall(RoutedJob{kC1, 1, 0, shop.job(2, "single")});
  jobs.recall(RoutedJob{kC2, 0, 0, shop.job(3, "single")});
  jobs.on_epoch({kC1, 1}, Time());
  jobs.on_epoch({kC1, 1}, Time(kSecond));

  Effects effects;
  const Time end(timing.fence_wait());
  Turn early(Address::of(kCut), {Time(kSecond), Time(kSecond)}, effects);
  EXPECT_EQ(jobs.finish_due_fences(early), end);
  EXPECT_TRUE(effects.letters.empty());
  Turn due(Address::of(kCut), {end, end}, effects);
  EXPECT_EQ(jobs.finish_due_fences(due), kNever);
  ASSERT_EQ(effects.letters.size(), 2U);
  EXPECT_EQ(effects.letters[0].to, Address::of(kCut));
  EXPECT_EQ(std::get<Handover>(effects.letters[0].message).job->order_id, "A");
  EXPECT_EQ(effects.letters[1].to, Address::coordinator());
  EXPECT_EQ(std::get<Handover>(effects.letters[1].message).job->doubted_at, kC1);
}

/// A shop that gets orders and works on them while it is deployed again.
class WorkingShop {
 public:
  explicit WorkingShop(const std::string& policy) : shop_(scenario(policy, false)) {}

  void add_orders() {
    for (const auto& [product, operations] :
         {std::pair("line", 2), std::pair("kit", 3), std::pair("either", 1)}) {
      const AddOrder add{
          .id = std::to_string(orders_++), .product = product, .due_in = kSecond * 6};
      // A coordinator that has just started holds requests back.
      while (!shop_.request(add)) step();
      operations_ += operations;
    }
  }

  /// Each operation takes one step.
  void step() {
    for (const MachineId machine : std::exchange(busy_, {})) shop_.finish(machine, {});
    shop_.route();
    shop_.deliver_all();
    shop_.advance(kMillisecond * 500);
    shop_.deliver_all();
    for (const std::string& line : shop_.take_output()) {
      const std::size_t start = line.find(": start ");
      if (start == std::string::npos) continue;
      const std::size_t name = line.rfind('/', start) + 1;
      if (!commands_.insert(line).second) continue;
      busy_.push_back(shop_.names().machines.find(line.substr(name, start - name)));
      EXPECT_TRUE(started_.insert(line.substr(line.find(", "))).second) << "repeated: " << line;
    }
  }

  /// Installs the agents in an order that `seed` chooses, with work in between.
  void redeploy(const std::string& policy, bool is_rebuilt, std::uint64_t seed) {
    shop_.deploy(scenario(policy, is_rebuilt));
    std::vector<AgentSettings> agents = shop_.deployed();
    std::ranges::sort(agents, {}, [&](const AgentSettings& each) {
      return Random(seed).of(shop_.name(address_of(each))).bits();
    });
    for (const AgentSettings& settings : agents) {
      shop_.install(settings);
      if (address_of(settings) == Address::coordinator()) add_orders();
      step();
    }
  }

  void expect_all_done() {
    while (!shop_.request(AskStatus())) step();
    const auto counts = [&] { return shop_.request(AskStatus())->status.value().orders; };
    for (int steps = 0; steps < 200 && counts().open > 0; ++steps) step();
    EXPECT_EQ(counts().completed, orders_);
    EXPECT_EQ(std::ssize(started_), operations_);
    EXPECT_TRUE(shop_.process(Address::coordinator()).all<Booking>().empty());
  }

 private:
  /// In the rebuilt shop, c2 has moved, f serves two stages, and all times differ.
  static Scenario scenario(const std::string& policy, bool is_rebuilt) {
    const std::string plant = is_rebuilt ? R"(
stages: {cut: [c1], fit: [c2, f], pack: [f, p]}
products:
  line: {route: [{stage: cut, time: 0.4, family: red}, {stage: pack, time: 0.6}]}
  either: {route: [one_of: [[{stage: fit, time: {c2: 0.3}}], [{stage: pack, time: 0.7}]]]}
  kit:
    parts: {lid: {route: [{stage: cut, time: 0.2}]}, pin: {route: [{stage: fit, time: 0.4}]}}
    route: [{stage: pack, time: {p: 0.5}}]
setups: [{to: red, time: 0.1}]
transport: 0.6
)"
                                         : R"(
stages: {cut: [c1, c2], fit: [f]}
products:
  line: {route: [{stage: cut, time: {c1: 0.6, c2: 0.4}}, {stage: fit, time: 0.5}]}
  either: {route: [one_of: [[{stage: cut, time: {c2: 0.4}}], [{stage: fit, time: 0.5}]]]}
  kit:
    parts: {lid: {route: [{stage: cut, time: {c2: 0.5}}]}, pin: {route: [{stage: cut, time: 0.5}]}}
    route: [{stage: fit, time: 0.5}]
)";
    return parse_scenario(
        plant + "time_unit: second\norders: [{id: unused, product: line}]\npolicy: " + policy,
        "shop");
  }

  ScriptedShop shop_;
  std::int64_t orders_ = 0;
  std::int64_t operations_ = 0;
  std::vector<MachineId> busy_;
  std::set<std::string> commands_;
  std::set<std::string> started_;
};

/// Every rule of the three tables is in one of these policies.
std::vector<std::string> policies_with_every_rule() {
  std::vector<std::string> all{"{release: {rule: plan, iterations: 20}}",
                               "{release: {rule: conwip, cap: 1}}",
                               "{routing: sw, forecasts: publish}",
                               "{hold: true}",
                               "{routing: 2*PT}",
                               "{routing: PT + WIQ*BUSY}"};
  for (const Listing& rule : list_routing_rules()) {
    if (rule.name != kByPlan) all.push_back("{routing: " + std::string(rule.name) + "}");
  }
  for (const Listing& rule : list_release_rules()) {
    if (rule.name != kByPlan) all.push_back("{release: " + std::string(rule.name) + "}");
  }
  for (const Listing& rule : list_dispatch_rules()) {
    if (rule.name == "formula") continue;
    all.push_back("{routing: sw, dispatch: " + std::string(rule.name) + "}");
  }
  return all;
}

/// It tries a sample of the pairs, and all of them if TAKT_ALL_RULE_PAIRS is set.
TEST(ChangedRules, FinishEveryOrderAndRepeatNoOperation) {
  const std::vector<std::string> policies = policies_with_every_rule();
  const std::size_t targets = std::getenv("TAKT_ALL_RULE_PAIRS") != nullptr ? policies.size() : 1;
  for (std::size_t from = 0; from < policies.size(); ++from) {
    for (std::size_t target = 0; target < targets && !HasFailure(); ++target) {
      const std::size_t to = (from * 7 + 5 + target) % policies.size();
      SCOPED_TRACE(policies[from] + " to " + policies[to] + " and back");
      const std::uint64_t seed = from * policies.size() + to;
      WorkingShop shop(policies[from]);
      shop.add_orders();
      shop.add_orders();
      shop.step();
      shop.redeploy(policies[to], seed % 2 == 0, seed);
      shop.redeploy(policies[from], true, seed + 1);
      shop.expect_all_done();
    }
  }
}

}  // namespace
}  // namespace takt
