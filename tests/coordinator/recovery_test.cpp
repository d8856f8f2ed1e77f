// The parts of a recovery that the transcripts in custody/ do not reach.

#include <gmock/gmock.h>

#include "agents/incarnation.h"
#include "agents/memory_archive.h"
#include "agents/recovery/journal_guard.h"
#include "agents/recovery/lineage.h"
#include "agents/recovery/suspended_journal.h"
#include "coordinator/history.h"
#include "coordinator/recovery/missing_jobs.h"
#include "coordinator/recovery/missing_orders.h"
#include "coordinator/scripted_shop.h"
#include "coordinator/small_shop.h"

namespace takt {
namespace {

class Rebuilding : public testing::Test {
 protected:
  void find(const std::string& product, PartIndex part) {
    found.live[part] = {shop.job(0, product, kNever, part), Address::of(kCut)};
  }

  RebuiltOrder rebuild(bool has_catalogue) const {
    Directory directory = *shop.coordinator().directory;
    if (!has_catalogue) directory.products.clear();
    return rebuild_order(found, directory, 1);
  }

  void add_event(HistoryEvent::Type type, OperationIndex operation, std::uint32_t attempt,
                 const std::string& detail = "") {
    evidence.events.push_back({.type = type,
                               .job = JobId{},
                               .order_id = "A",
                               .operation = "any",
                               .operation_index = operation,
                               .attempt = attempt,
                               .machine = operation == 0 ? kC2 : kF,
                               .detail = detail});
  }

  /// The one job of a released order.
  JobPtr rebuild_only_job(const std::string& product = "line") const {
    BookedOrder order = BookedOrder::of(0, shop.order("A", product));
    order.note_release(0, Time());
    std::vector<JobPtr> jobs = rebuild_missing_jobs(order, evidence, Time());
    EXPECT_EQ(jobs.size(), 1);
    return std::move(jobs.at(0));
  }

  SmallShop shop{"{routing: sp}", Faults::any};
  FoundOrder found;
  JobEvidence evidence{.found = &found, .has_gap = [](MachineId /*machine*/) { return false; }};
};

TEST_F(Rebuilding, AnOrderGetsItsMissingPartsFromTheCatalogue) {
  find("kit", 2);
  const RebuiltOrder order = rebuild(true);
  EXPECT_TRUE(order.is_whole);
  EXPECT_EQ(order.spec->id, "A");
  EXPECT_EQ(std::ranges::count_if(order.spec->product->parts, &Part::is_job), 3);
}

TEST_F(Rebuilding, TheCatalogueIsNotUsedForAnOrderWhoseRoutesDiffer) {
  JobPtr job = shop.job(0, "kit", kNever, 2);
  auto changed = std::make_shared<Part>(*job->part);
  changed->operations.front().name = "other";
  job->part = std::move(changed);
  found.live[2] = {std::move(job), Address::of(kCut)};
  EXPECT_FALSE(rebuild(true).is_whole);
}

TEST_F(Rebuilding, AnOrderNeedsNoCatalogueIfAllItsJobsAreFound) {
  for (PartIndex part = 0; part < 3; ++part) find("kit", part);
  const RebuiltOrder order = rebuild(false);
  EXPECT_TRUE(order.is_whole);
  const std::vector<Part>& parts = order.spec->product->parts;
  ASSERT_EQ(parts.size(), 3);
  EXPECT_EQ(parts[0].awaited, 2);
  EXPECT_EQ(parts[2].path, "pin/");
}

TEST_F(Rebuilding, AnOrderWithAnUnknownAssemblyStillNamesTheStageThatMustHearOfItsCancellation) {
  find("kit", 2);
  const RebuiltOrder order = rebuild(false);
  EXPECT_FALSE(order.is_whole);
  EXPECT_THAT(BookedOrder::of(0, order.spec).stages(), testing::UnorderedElementsAre(kCut, kFit));
}

TEST_F(Rebuilding, APartThatJoinsNoAssemblyIsTheWholeOrderOnlyIfItHasAllTheWork) {
  JobPtr job = shop.job(0, "kit", kNever, 2);
  const auto part = std::make_shared<Part>(*job->part);
  part->joins = kNoPart;
  job->part = part;
  found.live[2] = {std::move(job), Address::of(kCut)};
  EXPECT_FALSE(rebuild(false).is_whole);

  part->order_work = part->own.time;
  EXPECT_TRUE(rebuild(false).is_whole);
}

TEST_F(Rebuilding, AJobRepeatsAFinishedOperationOnlyIfAPersonSaidRetry) {
  add_event(HistoryEvent::Type::operation_started, 0, 1);
  add_event(HistoryEvent::Type::operation_finished, 0, 1);
  EXPECT_EQ(rebuild_only_job()->operation, 1);

  add_event(HistoryEvent::Type::doubt_decided, 0, 1, "retry");
  const JobPtr job = rebuild_only_job();
  EXPECT_EQ(job->operation, 0);
  EXPECT_EQ(job->attempt, 2);
  EXPECT_FALSE(job->doubted_at);
}

TEST_F(Rebuilding, AJobWhoseAttemptHasNoEndIsInDoubtAtThatMachine) {
  add_event(HistoryEvent::Type::operation_started, 1, 1);
  const JobPtr job = rebuild_only_job();
  EXPECT_EQ(job->operation, 1);
  EXPECT_EQ(job->doubted_at, kF);
}

TEST_F(Rebuilding, AJobIsInDoubtOnlyIfAMachineWithAGapCouldHaveItNext) {
  evidence.has_gap = [](MachineId machine) { return machine == kF; };
  EXPECT_FALSE(rebuild_only_job()->doubted_at);

  add_event(HistoryEvent::Type::operation_finished, 0, 1);
  const JobPtr job = rebuild_only_job();
  EXPECT_EQ(job->doubted_at, kF);
  EXPECT_TRUE(job->is_unverified());
}

TEST(Recovery, AHistoryThatHasLostItsCursorStoresNoEventTwice) {
  const HistoryEvent start{
      .type = HistoryEvent::Type::operation_started, .number = 1, .job = JobId{}, .attempt = 1};
  HistoryEvent finish = start;
  finish.type = HistoryEvent::Type::operation_finished;
  MemoryArchive archive;
  archive.store(start);
  Effects effects{.has_journal = true, .archive = &archive};
  Turn turn(Address::coordinator(), {}, effects);
  History history(kDefaultRetention);
  history.note_gap(kC1, 1, turn);

  const std::vector<PendingEvent> pending{{{0, 1}, start}, {{0, 2}, finish}};
  const std::vector<HistoryEvent> added =
      history.on_batch(kC1, {std::make_shared<std::vector<PendingEvent>>(pending)}, turn);
  ASSERT_EQ(added.size(), 1);
  EXPECT_EQ(added[0].type, finish.type);
}

TEST(Recovery, DoesNotTakeTheRefusalOfALateSurveyForAnEmptyJournal) {
  const AgentSettings settings = SmallShop("{routing: sp}", Faults::any).coordinator();
  const std::unique_ptr<JournalGuard> leader = make_guarded_agent(settings);
  Incarnation coordinator(Address::coordinator(), *leader, {JournalState{.surveyed = 5}});
  coordinator.fire_alarms({});
  const std::uint64_t generation = leader->state().surveyed;

  Message refusal = Inventory{.generation = generation, .page = std::make_shared<FactList>()};
  coordinator.receive(Address::of(kCut), refusal, {});
  Message ask = Request{1, std::make_shared<RequestBody>(AskStatus())};
  coordinator.receive(Address::desk(), ask, {});
  const auto& reply = std::get<Reply>(coordinator.effects().letters.back().message);
  EXPECT_THAT(reply.answer->status.value().recovery.awaited, testing::Contains(Address::of(kCut)));
}

TEST_F(Rebuilding, AJobWithBranchesGivesUpItsPlanButNotItsSecondAttempt) {
  JobPtr trace = shop.job(0, "either");
  trace->fix_route({{1, kF}});
  trace->attempt = 2;
  trace->legs = 70;
  found.traces[0] = {std::move(trace)};
  evidence.has_gap = [](MachineId /*machine*/) { return true; };
  evidence.skipped_legs = 50;
  const JobPtr job = rebuild_only_job("either");
  EXPECT_TRUE(job->plan.empty());
  EXPECT_EQ(job->legs, 120) << "a repeated verdict on its earlier doubt must not fit";
  EXPECT_EQ(job->operation, 1);
  EXPECT_EQ(job->attempt, 2);
  EXPECT_EQ(job->doubted_at, kF);
}

TEST(Lineage, KnowsOnlyThePositionsThatItHasBeenThrough) {
  const JournalState state{.ancestors = {{11, 5}, {13, 9}}};
  const JournalPosition now{15, 20};
  EXPECT_TRUE(has_been_through(state, now, {11, 5}));
  EXPECT_TRUE(has_been_through(state, now, {15, 12}));
  EXPECT_FALSE(has_been_through(state, now, {13, 10})) << "it is a copy from within that run";
  EXPECT_FALSE(has_been_through(state, now, {17, 12})) << "another run began from the same copy";
}

TEST(Recovery, CollectsAJournalThatFillsSeveralMessages) {
  constexpr std::uint32_t kOrders = 600;
  ScriptedShop shop(SmallShop("{routing: sp}").scenario);
  const Address cut = Address::of(kCut);
  for (const MachineId machine : {kC1, kC2})
    shop.request(ChangeMachine{shop.names().machines[machine]});
  shop.advance(kSecond);
  AddOrders list;
  for (std::uint32_t number = 0; number < kOrders; ++number)
    list.rows.push_back({{std::to_string(number), "single"}});
  shop.request(std::move(list));
  shop.deliver_all();
  const std::vector<Fact> facts = shop.process(cut).load();
  ASSERT_EQ(shop.process(cut).all<HeldJob>().size(), kOrders);
  ASSERT_LT(page_of(facts, 0).facts.size(), facts.size());

  shop.process(Address::coordinator()).clear();
  shop.process(Address::coordinator()).start();
  shop.advance(kSecond);
  shop.request(Recover{"coordinator"});
  shop.advance(kSecond * 2);

  const ShopStatus status = shop.request(AskStatus())->status.value();
  EXPECT_EQ(status.orders.open, kOrders);
  EXPECT_EQ(status.recovery.last.value().rebuilt_orders, kOrders);
  EXPECT_TRUE(status.agents.at(3).use.drained_since)
      << "a machine's drain outlives the coordinator's journal";
}

}  // namespace
}  // namespace takt
