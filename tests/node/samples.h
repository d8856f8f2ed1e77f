#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "node/wire/codec.h"

// One of everything that crosses the wire. No field keeps its default, and neighbours differ, so a
// field that is dropped or swapped shows.

namespace takt::samples {

inline constexpr StageId kTurn{0}, kMill{1}, kFit{2};
inline constexpr MachineId kLathe{0}, kMill1{1}, kMill2{2}, kBench{3};
inline constexpr ProductId kPump{1};
inline constexpr FamilyId kSteel{0}, kBrass{1};
inline constexpr Address kReceiver = Address::of(kMill2);
inline constexpr std::uint64_t kBig = 0xF000'0000'0000'0001;

inline Names names() {
  Names all;
  for (const char* name : {"turn", "mill/5 axes", "fit"}) all.stages.intern(name);
  for (const char* name : {"lathe", "mill-1", "Fräse 2", "bench"}) all.machines.intern(name);
  for (const char* name : {"shaft", "pump"}) all.products.intern(name);
  for (const char* name : {"steel", "brass"}) all.families.intern(name);
  return all;
}

inline Duration us(std::int64_t micros) {
  return Duration(micros);
}

inline Quantity fraction(int units) {
  return Quantity::nearest(units + 0.25);
}

inline Time at(std::int64_t micros) {
  return Time(Duration(micros));
}

/// A pump, of a casing that needs a lid. The casing is one of two operations, then two in any
/// order.
inline std::shared_ptr<const Order> order() {
  const auto only = [](OperationIndex index) { return Route{Step::of_operation(index)}; };
  auto product = std::make_shared<Product>();
  product->id = kPump;
  product->parts = {
      {.operations = {{"assemble", kFit, {{kBench, us(10)}}}}, .route = only(0)},
      {.name = "casing",
       .parent = 0,
       .operations = {{"cut", kTurn, {{kLathe, us(11)}}, {}, kSteel},
                      {"burn", kFit, {{kBench, us(14)}}},
                      {"drill", kMill, {{kMill2, us(15)}, {kMill1, us(18)}}, {}, kBrass},
                      {"face", kTurn, {{kLathe, us(0)}}}},
       .route = {Step::of_branches(Step::Kind::one_of, {only(0), only(1)}),
                 Step::of_branches(Step::Kind::any_order, {only(2), only(3)})},
       .fatigue = 0.25,
       .recovery = 0.0},
      {.name = "lid",
       .parent = 1,
       .operations =
           {{.name = "turn", .stage = kTurn, .times = {{kLathe, us(19)}}, .is_underway = true}},
       .route = only(0)}};
  product->derive();
  return std::make_shared<const Order>(Order{"A-1",
                                             product,
                                             at(20),
                                             at(900),
                                             {fraction(3), 0.1, 2.5, 7},
                                             kNever,
                                             {"casing/lid/saw"},
                                             {},
                                             at(21)});
}

/// The casing, about to be drilled.
inline JobPtr job() {
  auto made = std::make_unique<Job>(kBig, *order(), 1);
  // No agent reads these two, so a job does not carry them.
  Part part = *made->part;
  part.name.clear();
  part.parent = kNoPart;
  made->part = std::make_shared<const Part>(std::move(part));
  made->fix_route({{1, kBench}, {2, kMill2}, {3, MachineId()}});
  made->finish_operation(kBench, at(31));
  made->origins.push_back({kTurn, kLathe, at(32), StageId(), 6});
  made->latest_ends = {at(40), at(39), at(-38)};
  made->attempt = 2;
  made->holds = 5;
  made->waiting_since = at(33);
  made->returned = true;
  made->rework = us(34);
  made->legs = 35;
  made->urgency = {at(37)};
  made->plan_version = 36;
  made->keeper = kMill;
  made->receipt = kBig;
  made->doubted_at = kMill1;
  made->unverified_from = 0;
  made->yield = fraction(2);
  made->revision = 41;
  made->paused = true;
  return made;
}

inline Ticket ticket() {
  return {at(1), at(-2), us(3),         us(4),  us(5), us(6),  us(7),  {kBig, kBrass, kMill},
          0.3F,  8,      {at(9), true}, at(10), kFit,  us(11), us(12), us(13)};
}

inline Label label() {
  return {"A-1", "casing/drill", kMill, kBrass, 0.5, 0.25, fraction(8), kPump, at(9)};
}

inline Start start() {
  return {kBig, {2, 3}, 4, 5, us(6), us(7), std::make_shared<Label>(label())};
}

inline std::shared_ptr<const WorkReport> work(WorkReport::Phase phase) {
  return std::make_shared<WorkReport>(
      WorkReport{phase, us(1), us(2), us(3), fraction(4), fraction(5), "sales", "Büro"});
}

inline Revise revise() {
  return {kBig, 2, true, order(), {{at(3), at(-4)}, {}, {at(5)}}};
}

inline MachineUse use() {
  return {kMill2, kBig, at(0), {{at(2), at(3)}, {at(4), at(5)}}};
}

inline HistoryEvent event(HistoryEvent::Type type = HistoryEvent::Type::operation_finished) {
  return {type,        at(1),
          kBig,        JobId{0, 2},
          "A-1",       "casing/drill",
          3,           4,
          kMill,       kMill2,
          kPump,       "Büro",
          fraction(5), fraction(6),
          at(7),       HistoryEvent::Times{at(8), us(9), us(10), us(11)},
          true,        Interval{at(12), at(13)},
          "retry"};
}

inline UserList users() {
  return {kBig,
          {{"sales", UserRole::viewer, "0a"},
           {"Büro", UserRole::station_operator, "1b"},
           {"Cy", UserRole::planner, "2c"}}};
}

inline Activity activity() {
  return {Condition::off_shift, true, us(2), us(3), {4, kSteel, kTurn}, 0.5F, 0.75F, us(7)};
}

inline Beat beat() {
  return {1, 2,     kBig,  4,    Condition::broken, true, 1.5F,
          0, us(5), us(6), true, "no answer",       true, 7,
          0, true,  8,     9,    {"A-1", "A-2"},    10,   {{kBench, 11}}};
}

inline JournalHeader journals() {
  return {kBig, {1, 2}, {3, 4}, {kBig, 6}};
}

inline JournalFault fault() {
  return {JournalFault::Reason::damaged, "a wrong checksum", kReceiver, 2};
}

inline RecoveryReport recovery_report() {
  return {kBig, at(1), {kReceiver}, {kBench}, 2, 3, 4, true, {"A-1"}, {"one", "two"}};
}

inline std::shared_ptr<const Contents> contents() {
  return std::make_shared<Contents>(Contents{Handover{job()}});
}

inline std::vector<Letter> letters() {
  std::vector<Letter> all;
  const auto add = [&](auto body) {
    all.emplace_back(Address::of(kMill), kReceiver, std::move(body));
  };
  for (std::size_t reason = 0; reason < Wake::kReasons; ++reason) {
    add(Wake{static_cast<Wake::Reason>(reason), kBig});
  }
  add(Handover{job()});
  JobPtr other = job();
  other->product = {};
  other->due = kNever;
  other->returned = false;
  other->must_stay = true;
  add(Handover{std::move(other)});
  add(Ask{kBig, 2, ticket()});
  add(Forecast{kBig, 2, true, 3, us(4), us(5), us(6), us(7), us(8), 0.25F, us(9)});
  add(Status{std::make_shared<MachineStatus>(
      MachineStatus{kBig, activity(), {ticket(), {.due = kNever}}, {{kFit, 5}, {kTurn, 6}}})});
  add(Feedback{kPump, kMill1, kFit, 4, us(-5), us(-6)});
  add(DemandChange{us(-6)});
  add(Lateness{kPump, us(-7)});
  add(Progress{{kBig, 2}, 3, true});
  add(Cancel{kBig});
  add(Forget{kBig});
  add(PlaceOrder{order()});
  add(CancelOrder{"A-1"});
  add(Released{{kBig, 2}});
  add(Outlook{{kBig, 3}, us(2), true});
  add(Promised{kBig, {at(2), at(1), at(3), true}});
  add(Workload{us(2), at(3)});
  add(Report{Report::of(*job(), Report::Phase::running), activity()});
  add(Report{});
  add(Closed{kBig, true});
  add(start());
  add(Query{kBig, 2, 3, 4});
  add(DeviceProblem{"no answer"});
  add(Started{kBig});
  add(Started{kBig, work(WorkReport::Phase::shown)});
  add(Started{kBig, work(WorkReport::Phase::paused)});
  add(Done{kBig, true, us(2), true, work(WorkReport::Phase::recalled)});
  add(Down{Condition::off_shift, us(2)});
  add(Up{});
  add(State{kBig, true, Condition::broken, us(2), 3, true, us(4), true,
            work(WorkReport::Phase::running), true, 5});
  add(Packet{kBig, 2, 3, 4, contents(), journals()});
  add(Packet{1});
  add(beat());
  add(Starting{kFit, {{kBig, 2}, 3}, 4});
  add(Arrived{{{kBig, 2}, 3}});
  add(Fence{kBench, 2, 3, {kFit, kTurn}});
  add(Fenced{kBench, 2});
  const Itinerary itinerary{{kBig, 2}, {{3, kBench, at(4), 5}}};
  add(Programme{kBig, us(0), std::make_shared<std::vector<Itinerary>>(1, itinerary)});
  add(Underway{{kBig, 2}, 3, us(4), std::make_shared<std::vector<Assignment>>(job()->plan)});
  add(revise());
  add(use());
  add(MachineUse{kLathe, 1});
  add(EventBatch{std::make_shared<std::vector<PendingEvent>>(
      std::vector<PendingEvent>{{{2, kBig}, event()}, {{3, 1}, {}}})});
  add(EventsStored{{2, kBig}});
  add(AskJobs());
  add(JobList{
      std::make_shared<std::vector<ListedJob>>(1, ListedJob{{kBig, 2}, 3, label(), ticket()})});
  add(Pick{"A-1", "casing/drill"});
  add(users());
  add(JournalStatus{journals(), 2, fault(), kBig});
  add(JournalStatus());
  add(Survey{kBig, 2});
  add(Inventory{kBig, 2, 3, 4,
                std::make_shared<FactList>(
                    FactList{{HeldJob{at(1), job()}, Outgoing{kReceiver, 2, contents()}}})});
  add(Resume{kBig, true, 2, {{kBench, 3}}});
  add(Dispatched{kBench, 2, job()});
  return all;
}

inline std::vector<RequestBody> petitions() {
  using Action = ChangeMachine::Action;
  const AddOrder add{
      "A-2", "pump", at(1), std::nullopt, {fraction(3), 0, 0.5, 6}, {"casing/cut", "lid"}};
  const AmendOrder amend{"A-6", at(1), std::nullopt, fraction(2), {0.0, 0.5, 3.0}};
  return {PlaceOrder{order()},
          add,
          AddOrder{"A-3", "shaft", kNever, us(0)},
          CancelOrder{"A-4"},
          ListOrders{"A-5", kBig, true, false, "pum", true, at(2), 3},
          ListOrders{.with_terms = true},
          AskStatus(),
          FenceMachine{"bench", 2},
          Recover{"stage/mill", {"bench"}},
          DecideMany{{{{kBig, 2}, 3}}, Verdict::finished},
          Decide{{{kBig, 2}, 3}, Verdict::scrap},
          QuoteOrder{add},
          amend,
          AmendOrder{"A-7", kNever},
          AmendOrder{.id = "A-8", .due_in = us(0)},
          AddOrders{{{add, amend}, {add}}},
          PauseOrder{"A-9", true},
          PauseOrder{"A-9", false},
          ShowOrder{"A-10"},
          ChangeMachine{"bench", Action::drain},
          ChangeMachine{"bench", Action::resume},
          ChangeMachine{"bench", Action::plan_maintenance, {at(1), at(2)}},
          ChangeMachine{"bench", Action::cancel_maintenance, {at(1), kNever}},
          ListEvents{kBig, "A-11", at(1), at(2), 3, true},
          ListEvents(),
          AskTimeline{{at(1), at(2)}},
          AskSnapshot{true, false},
          AskSnapshot{false, true},
          AddUser{users().users.back()},
          RemoveUser{"sales"},
          ListUsers()};
}

/// It has every type of event, place of a job and kind of operation.
inline Answer answer() {
  Answer made{
      .refusal = "no",
      .try_later = true,
      .now = at(1),
      .repeated = true,
      .orders = {{kBig,
                  "A-1",
                  kPump,
                  fraction(2),
                  at(3),
                  at(4),
                  OrderStatus::scrapped,
                  {kNever, at(0), at(5)},
                  at(6),
                  at(8),
                  at(7),
                  order(),
                  Promise{at(10), at(9), at(11)},
                  at(12),
                  {fraction(2), 0.25, 0.5, 3},
                  fraction(1)},
                 {.status = OrderStatus::paused},
                 {}},
      .more = kBig,
      .status =
          ShopStatus{{1, 2, 3, 4},
                     5,
                     {{kReceiver, true, kBig, beat(), 2, true, 3, "A-1", true, use(), fault()}},
                     {{{{kBig, 2}, 3}, "A-1", "casing/drill", kMill1, 4, true}},
                     6,
                     7,
                     {true, {kReceiver}, recovery_report()},
                     8,
                     {{"stage/mill",
                       "office",
                       CopyStatus::State::not_ready,
                       "no database",
                       {"coordinator"}}}},
      .refusal_kind = RefusalKind::conflict,
      .notes = {"one", "two"},
      .read_only = "the disk is full",
      .added = 2,
      .amended = 3,
      .makes_late = {{"A-2", at(1), at(2), at(3)}},
      .complete = {at(4), at(5)},
      .off_shift = {{kMill2, {at(6), at(7)}}},
      .first_event = 8,
      .last_event = kBig,
      .users = users().users,
      .document = "name: shop\n"};
  for (int place = 0; place <= static_cast<int>(JobEntry::Place::finished); ++place)
    made.jobs.push_back(
        {"casing", static_cast<JobEntry::Place>(place), "drill", kMill, kMill2, fraction(2)});
  for (int kind = 0; kind <= static_cast<int>(OperationEntry::Kind::projected); ++kind) {
    made.operations.push_back({static_cast<OperationEntry::Kind>(kind),
                               "A-1",
                               "casing/drill",
                               kMill2,
                               {at(1), at(2)},
                               true});
  }
  for (std::size_t type = 0; type < HistoryEvent::kTypes; ++type)
    made.events.push_back(event(static_cast<HistoryEvent::Type>(type)));
  return made;
}

/// An `Expiry` is left out, because it is carried out and never encoded.
inline std::vector<Fact> facts() {
  const OrderState state{
      kBig, {at(1), kNever}, 2, 3, at(4), at(5), true, at(6), Promise{at(8), at(7), at(9)}, 10,
      true, fraction(11)};
  return {Identity{kBig, 2},
          LinkCount{kReceiver, 1, kBig, 3},
          Outgoing{kReceiver, kBig, contents()},
          RoutedJob{kMill2, 1, 2, job()},
          Fencing{kMill2, 1, 2, 3},
          MachineWork{{kBig, kBrass, kMill}, start(), true, us(2), at(3), {4, kSteel, kTurn}},
          CancelledOrder{kBig},
          JournalState{kBig, 2, 3, {{4, 5}}},
          JournalPosition{kBig, 2},
          PeerPosition{kReceiver, 1, {2, 3}},
          fault(),
          Recovery{{kBench}, "office", recovery_report(), {{kReceiver, true, 2, 3}}},
          Learned{{{"delay", -0.5, kPump, kMill1, kFit, 2}}},
          OrderTerms{kBig, order()},
          state,
          Booking{{kBig, 2}, {{kMill2, us(3)}}, true, false},
          HeldJob{at(1), job()},
          revise(),
          use(),
          users(),
          EventLogState{kBig, true, EventLogState::Attempt{start(), at(0), true, us(2), at(3)}},
          PendingEvent{{2, kBig}, event()},
          EventCursor{kMill2, {2, kBig}},
          ArchiveTotals{kBig, 2, {0, 3, 4, 5}},
          event(),
          PastOrder{order(), state}};
}

inline std::shared_ptr<const Directory> directory() {
  auto product = std::make_shared<Product>(*order()->product);
  product->parts[0].operations[0].draws = {Distribution::uniform(5, 15)};
  return std::make_shared<Directory>(Directory{{{"bench", kBench}, {"lathe", kLathe}},
                                               {{kFit, {kBench, kLathe}, "fit"}},
                                               {{"pump", product}},
                                               us(6)});
}

inline std::vector<AgentSettings> settings() {
  const HouseRules rules{
      {{"conwip", {{"limit", "9", {"shop.yaml", 3}}}, {"shop.yaml", 2}},
       {"mal", {}, {"--routing"}},
       {"2*PT + DD", {}, {"caf\xE9.yaml", 5}},  // a file's name need not be UTF-8
       Forecasts::publish,
       OnBreakdown::wait,
       us(0),
       Goal::just_in_time,
       0.9,
       false},
      TimeUnit::day,
      kBig,
      LinkTiming{us(12), us(13), us(14), us(15)}};
  std::vector<SetupRule> setups = {{kMill, kMill2, kSteel, kBrass, Distribution::fixed(1.5), kBig}};
  for (const auto shape :
       {Distribution::Shape::uniform, Distribution::Shape::exponential, Distribution::Shape::normal,
        Distribution::Shape::lognormal, Distribution::Shape::triangular}) {
    setups.push_back({.time = {shape, {1, 2, 3}}});
  }
  const MachineProfile profile{
      kMill2, SetupTable(setups),
      Calendar(WorkingWeek({{Time(kDay * 6), Time(kDay * 8)}}),
               {{Time(kDay * 9), -kHour}, {Time(kDay * 99), {}}},
               {{Time(-kDay), Time(kHour)}, {Time(kDay * 13), Time(kDay * 15)}})};
  const StageSettings stage{rules,
                            kMill,
                            {profile, {kMill1}},
                            {{{kFit, kTurn, us(1)}, {StageId(), kFit, us(2)}}},
                            {kMill, kTurn},
                            true,
                            {Address::of(kTurn), Address::of(kBench)}};
  const MachineSettings machine{rules, profile, {kFit, kMill}, 3, true, false};
  const FloorSettings floor{{stage}, {machine}, stage.transport};
  return {CoordinatorSettings{rules,
                              {kBench, kLathe},
                              directory(),
                              {{kMill1}, profile},
                              {std::nullopt, Worker{1, 2, 3, 4}},
                              {{{kFit, kTurn, us(1)}}},
                              std::make_shared<FloorSettings>(floor)},
          stage, machine,
          MachineSettings{rules, profile, {kFit}, 2, false, true, true, 3.5, kBrass, 1.25F}};
}

}  // namespace takt::samples
