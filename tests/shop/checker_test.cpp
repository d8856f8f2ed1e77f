#include "shop/checker/checker.h"

#include <sstream>

#include "formats/tables/schedule_csv.h"
#include "support/texts.h"

namespace takt {
namespace {

/// The violations, one a line. The first of `rows` is on line 2.
std::string violations(const std::string& shop, const std::string& rows,
                       const std::string& headings = "order,operation,machine,setup,start,end") {
  const Scenario scenario = shop_of(shop);
  const ScheduleFile file = parse_schedule_csv(headings + "\n" + rows, "plan", scenario);
  std::ostringstream text;
  for (const Violation& violation : audit_schedule(scenario, file).violations) {
    text << violation << '\n';
  }
  return text.str();
}

const std::string kPumpShop = R"(
stages: {turn: [lathe, old-lathe], mill: [mill-1, mill-2], fit: [bench]}
products:
  pump:
    parts:
      shaft:
        route:
          - {stage: turn, time: {lathe: 4}}
          - {stage: mill, time: 3, family: steel}
      casing:
        route:
          - one_of:
              - [{name: cut, stage: mill, time: 5, family: brass}]
              - [{name: bore, stage: turn, time: 6}]
          - any_order:
              - [{name: drill, stage: turn, time: 2}, {name: tap, stage: turn, time: 1}]
              - [{name: face, stage: turn, time: 2}]
    route: [{stage: fit, time: 10}]
  pin: {route: [{stage: turn, time: 1}]}
orders:
  - {id: A, product: pump, arrival: 1}
  - {id: B, product: pin, quantity: 3}
setups: [{from: brass, to: steel, time: 2}]
transport: 1
)";

const std::string kPumpRows = R"(A,shaft/turn,lathe,0,1,5
A,casing/cut,mill-1,0,1,6
A,shaft/mill,mill-1,2,8,11
A,casing/drill,lathe,0,7,9
A,casing/face,old-lathe,0,9,11
A,casing/tap,lathe,0,11,12
A,fit,bench,0,13,23
B,turn,old-lathe,0,0,3
)";

/// The violations once a piece of the valid schedule has been changed.
std::string with(std::string_view good, std::string_view bad, const std::string& more = "") {
  return violations(kPumpShop + more, replaced(kPumpRows, good, bad));
}

TEST(Checker, PassesAScheduleWorkedByHand) {
  EXPECT_EQ(violations(kPumpShop, kPumpRows), "");
  const Scenario scenario = shop_of(kPumpShop);
  ScheduleFile file =
      parse_schedule_csv("order,operation,machine,setup,start,end\n" + kPumpRows, "", scenario);
  const std::vector<OrderRecord> orders = audit_schedule(scenario, file).orders;
  ASSERT_EQ(orders.size(), 2);
  EXPECT_EQ(orders[1].id, "A");
  EXPECT_EQ(orders[1].status, OrderRecord::Status::completed);
  EXPECT_EQ(orders[1].end, minute(23));

  file.rows.pop_back();
  EXPECT_EQ(check_schedule(scenario, file.rows),
            std::vector<Violation>({{0, "order 'B' is not in the schedule"}}));
}

TEST(Checker, CatchesUnknownNames) {
  EXPECT_TRUE(has(with("B,turn", "C,turn"),
                  "line 9: operation 'turn' of order 'C' belongs to no order of this shop"));
  EXPECT_TRUE(has(with("B,turn", "B,spin"), "line 9: operation 'spin' of order 'B' is not an"));
  EXPECT_EQ(with("bench", "table"),
            "line 8: operation 'fit' of order 'A' is on machine 'table', which cannot do it\n");
}

TEST(Checker, CatchesAMachineOfTheStageThatIsNotAble) {
  EXPECT_TRUE(has(with("turn,lathe", "turn,old-lathe"), "'old-lathe', which cannot do it"));
}

TEST(Checker, CatchesTwoThingsOnOneMachine) {
  EXPECT_EQ(
      with("old-lathe,0,0,3", "lathe,0,2,5"),
      "line 9: operation 'turn' of order 'B' takes machine 'lathe' at 2, but it is busy until "
      "5 with operation 'shaft/turn' of order 'A' (line 2)\n");
  EXPECT_TRUE(has(with("2,8,11", "2,7,10", "setup_ahead: true"), "at 5 for its setup, but it is"));
}

TEST(Checker, CatchesWorkBeforeArrival) {
  EXPECT_EQ(with("0,1,5", "0,0,4"),
            "line 2: operation 'shaft/turn' of order 'A' starts at 0, before the order arrives at "
            "1\n");
}

TEST(Checker, CatchesStepsOutOfOrder) {
  EXPECT_TRUE(has(with("lathe,0,1,5", "lathe,0,30,34"),
                  "line 4: operation 'shaft/mill' of order 'A' starts its setup at 6, before "
                  "operation 'shaft/turn' of order 'A' (line 2) ends at 34"));
  EXPECT_TRUE(
      has(with("old-lathe,0,9,11", "old-lathe,0,3,5"), "'casing/cut' of order 'A' (line 3)"));
  EXPECT_TRUE(has(with("lathe,0,7,9", "lathe,0,40,42"), "line 7: operation 'casing/tap'"));
}

TEST(Checker, CatchesBranchesOfAnyOrderThatOverlap) {
  EXPECT_EQ(with("0,9,11", "0,8,10"),
            "line 6: operation 'casing/face' of order 'A' starts at 8, before operation "
            "'casing/drill' of order 'A' (line 5) ends at 9\n");
}

TEST(Checker, WantsExactlyOneBranchOfOneOf) {
  EXPECT_TRUE(has(with("B,", "A,casing/bore,old-lathe,0,3,9\nB,"), "as well as its alternative"));
  EXPECT_TRUE(has(with("A,casing/cut,mill-1,0,1,6\n", ""),
                  "must follow 'casing/cut' or an alternative, which is never done"));
}

TEST(Checker, CatchesAnAssemblyThatDoesNotWaitForEveryPart) {
  EXPECT_TRUE(has(with("0,13,23", "0,11,21"), "before operation 'casing/tap'"));
  EXPECT_TRUE(has(with("2,8,11", "2,18,21"), "before operation 'shaft/mill'"));
  EXPECT_TRUE(has(with("A,shaft/mill,mill-1,2,8,11\n", ""), "must follow 'shaft/mill'"));
}

TEST(Checker, CatchesSkippedTransport) {
  EXPECT_TRUE(has(with("0,7,9", "0,6,8"), "starts at 6, before transport brings it at 7"));
  EXPECT_TRUE(has(with("0,13,23", "0,12,22"), "starts at 12, before transport brings it at 13"));
}

TEST(Checker, CatchesAWrongLengthToTheMicrosecond) {
  EXPECT_EQ(with("0,0,3", "0,0,1"),
            "line 9: operation 'turn' of order 'B' is worked on for 1, but takes 3 on machine "
            "'old-lathe'\n");
  EXPECT_TRUE(has(with("0,0,3", "0,0,180000001us"), "worked on for 3.00000002"));
  EXPECT_TRUE(has(with("0,0,3", "0,3,0"), "ends at 0, before it starts at 3"));
}

TEST(Checker, CatchesASetupThatIsSkippedOrNeedless) {
  EXPECT_TRUE(has(with("2,8,11", "0,8,11"), "has a setup of 0, but machine 'mill-1' needs 2"));
  EXPECT_TRUE(has(with("mill-1,2,8,11", "mill-2,2,8,11"), "machine 'mill-2' needs 0"));
}

TEST(Checker, ASetupWaitsForItsJobUnlessItMayRunAhead) {
  const std::string shop = R"(
stages: {s: m}
orders: {id: A, arrival: 5, product: {route: {stage: s, time: 1, family: f}}}
setups: {to: f, time: 2}
)";
  EXPECT_TRUE(has(violations(shop, "A,s,m,2,5,6"), "starts its setup at 3, before the order"));
  EXPECT_EQ(violations(shop + "setup_ahead: true", "A,s,m,2,5,6"), "");
  EXPECT_TRUE(has(violations(shop + "setup_ahead: true", "A,s,m,2,4,5"), "starts at 4, before"));
  EXPECT_TRUE(has(violations(replaced(shop, "5", "0") + "setup_ahead: true", "A,s,m,2,1,2"),
                  "before time 0"));
}

TEST(Checker, ASetupThatRunsAheadDoesNotReorderAJob) {
  const std::string shop = R"(
stages: {s: m, t: n}
orders: {id: A, product: {route: [{stage: s, time: 0}, {stage: t, time: 0, family: f}]}}
setups: {to: f, time: 2}
setup_ahead: true
transport: {from: t, to: s, time: 1}
)";
  EXPECT_EQ(violations(shop, "A,t,n,2,5,5\nA,s,m,0,5,5"), "");
}

const std::string kOneOrder = R"(
stages: {s: m, t: n}
products: {p: {route: [{stage: s, time: 10, family: f}, {stage: t, time: 0}]}}
orders: {id: A, product: p}
)";

TEST(Checker, CatchesTheWrongStage) {
  EXPECT_EQ(violations(kOneOrder, "A,s,t,m,0,10\nA,t,t,n,10,10",
                       "order,operation,stage,machine,start,end"),
            "line 2: operation 's' of order 'A' is at stage 't', but belongs to stage 's'\n");
}

TEST(Checker, WorkPausesOverBreakdownsAndShifts) {
  const std::string shop = kOneOrder + R"(start: 2026-03-02
machines: {m: {shifts: [00:00-00:08, 00:20-08:00]}}
events: [{at: 2, breakdown: m, repair: 3}, {at: 30, breakdown: n, repair: 5}]
)";
  EXPECT_EQ(violations(shop, "A,s,m,0,0,25\nA,t,n,0,25,25"), "");
  EXPECT_TRUE(has(violations(shop, "A,s,m,0,0,10\nA,t,n,0,25,25"), "worked on for 5 once"));
  EXPECT_TRUE(has(violations(shop, "A,s,m,0,0,25\nA,t,n,0,32,32"), "is down or off shift"));
}

TEST(Checker, ASetupResumesAfterEachBreakdown) {
  const std::string shop = kOneOrder + R"(setups: {to: f, time: 3}
events: [{at: 1, breakdown: m, repair: 2}, {at: 4, breakdown: m, repair: 2}]
)";
  const std::string headings = "order,operation,machine,setup,setup_start,start,end";
  EXPECT_EQ(violations(shop, "A,s,m,3,0,7,17\nA,t,n,0,17,17,17", headings), "");
  EXPECT_TRUE(has(violations(shop, "A,s,m,3,3,7,17\nA,t,n,0,17,17,17", headings),
                  "only 2 for a setup of 3"));
  EXPECT_TRUE(has(violations(shop, "A,s,m,3,8,7,17", headings), "before its setup does at 8"));
}

TEST(Checker, VariationMustBePlausible) {
  const std::string bounded = kOneOrder + "variation: uniform(0.8, 1.5)";
  EXPECT_EQ(violations(bounded, "A,s,m,0,0,15\nA,t,n,0,20,20"), "");
  EXPECT_TRUE(has(violations(bounded, "A,s,m,0,0,7\nA,t,n,0,20,20"), "takes 8 to 15"));
  EXPECT_TRUE(has(violations(bounded, "A,s,m,0,0,9\nA,t,n,0,20,21"), "for 1, but takes 0"));
  EXPECT_EQ(violations(kOneOrder + "variation: 5%", "A,s,m,0,0,12\nA,t,n,0,20,20"), "");
  EXPECT_TRUE(has(violations(kOneOrder + "variation: 5%", "A,s,m,0,0,20"), "worked on for 20"));
}

TEST(Checker, AnOperationOfNoDurationTakesItsTurn) {
  const std::string shop = replaced(kOneOrder, "t: n", "t: m");
  const std::string two =
      replaced(shop, "{id: A, product: p}", "[{id: A, product: p}, {id: B, product: p}]");
  const std::string rows = "A,s,m,0,0,10\nB,s,m,0,10,20\nB,t,m,0,20,20\n";
  EXPECT_EQ(violations(two, rows + "A,t,m,0,10,10"), "");
  EXPECT_TRUE(has(violations(two, rows + "A,t,m,0,15,15"), "it is busy until 20"));
}

TEST(Checker, AttemptsAreNumberedAndNeverRepeated) {
  const std::string shop = kOneOrder + "rework: {chance: 0.5, share: 0.2}";
  const std::string rows = "A,s,m,0,10,1,rework\nA,s,m,10,12,2,done\nA,t,n,12,12,1,done\n";
  const auto changed = [&](const std::string& scenario, const char* good, const char* bad) {
    return violations(scenario, replaced(rows, good, bad),
                      "order,operation,machine,start,end,attempt,outcome");
  };
  EXPECT_EQ(changed(shop, "", ""), "");
  EXPECT_TRUE(has(changed(kOneOrder, "", ""), "which can have needed no rework"));
  EXPECT_TRUE(has(changed(shop, "rework", "done"), "which can have needed no rework"));
  EXPECT_TRUE(
      has(changed(shop, "12,2", "12,1"), "line 3: operation 's' of order 'A' is done twice"));
  EXPECT_TRUE(has(changed(shop, "12,2", "12,3"), "has no attempt 2 before it"));
  EXPECT_TRUE(has(changed(shop, "10,12,2", "10,11,2"), "but takes 2"));
  EXPECT_TRUE(has(changed(shop, "12,12", "10,10"), "before attempt 2 at operation 's'"));
  EXPECT_TRUE(has(changed(shop, "A,s,m,10,12,2,done\n", ""), "must follow the rework of 's'"));
}

TEST(Checker, EveryOrderMustBeWholeUnlessItIsCancelled) {
  EXPECT_EQ(with("A,fit,bench,0,13,23\n", ""), "order 'A' is not complete: it lacks 'fit'\n");
  EXPECT_EQ(with("A,fit,bench,0,13,23\n", "", "events: {at: 12, cancel: A}"), "");
  EXPECT_EQ(violations(kPumpShop, ""), "order 'B' and 1 more are not in the schedule\n");
}

TEST(Checker, OnlyTheEndOfTheRunLeavesWorkUnfinished) {
  const std::string headings = "order,operation,machine,start,end,outcome";
  const std::string shop = kOneOrder + "until: 6";
  EXPECT_EQ(violations(shop, "A,s,m,0,6,unfinished", headings), "");
  EXPECT_TRUE(has(violations(shop, "A,s,m,0,6,done", headings), "but takes 10"));
  EXPECT_TRUE(has(violations(shop, "A,s,m,0,5,unfinished", headings), "does not stop then"));
  EXPECT_TRUE(has(violations(shop, "A,s,m,0,10,done", headings), "after the run stops at 6"));
}

TEST(Checker, ArrivalsStopEarlyOnlyWhereARunMayStopThem) {
  const auto check = [](const std::string& end, const std::vector<int>& orders) {
    std::ostringstream rows;
    for (const int i : orders) rows << i << ",s,m,0," << i << ',' << i + 1 << '\n';
    return violations(
        "stages: {s: m}\nproducts: {p: {route: {stage: s, time: 1}}}\narrivals: {every: 1" + end +
            "}",
        rows.str());
  };
  EXPECT_EQ(check("", {1, 2}), "");
  EXPECT_EQ(check("", {1, 3}), "order '2' is not in the schedule\n");
  EXPECT_TRUE(has(check("", {1, 900'000'000}), "belongs to no order"));
  EXPECT_EQ(check(", count: 5", {1, 2}), "order '3' and 2 more are not in the schedule\n");
  EXPECT_EQ(check(", until: 5", {1, 2}), "order '3' and 2 more are not in the schedule\n");

  std::vector<int> many;
  while (std::ssize(many) < kMaxOpenOrders) many.push_back(static_cast<int>(many.size()) + 1);
  EXPECT_EQ(check(", until: 6000", many), "");
  EXPECT_TRUE(has(check(", count: 6000", many), "and 999 more are not"));
}

}  // namespace
}  // namespace takt
