#include <sstream>

#include "formats/dates.h"
#include "formats/scenario/scenario_writer.h"
#include "formats/sheets/csv.h"
#include "formats/tables/schedule_csv.h"
#include "shop/random_events.h"
#include "support/texts.h"

namespace takt {
namespace {

const std::string kShop = R"(name: x
stages:
  turn: [lathe-1, lathe-2]
  mill: [mill-1]
products:
  shaft:
    route:
      - {stage: turn, time: {lathe-2: 15, lathe-1: 12}}
      - {stage: mill, time: 90s}
      - {stage: turn, time: 0}
  pump:
    parts: {rotor: shaft}
    route: [{name: fit, stage: mill, time: 10}]
orders:
  - {id: A1, product: pump, due: 120}
)";

/// Everything that was read, as text.
std::string meaning_of(std::string_view text) {
  return scenario_yaml(shop_of(text));
}

TEST(ScenarioFile, ReadsTreesAndNamesTheOperations) {
  const Scenario scenario = shop_of(kShop);
  const Product& pump = *scenario.orders.at(0).product;
  const Part& rotor = pump.parts.at(1);
  EXPECT_EQ(rotor.full_name(0), "rotor/turn-1");
  EXPECT_EQ(rotor.full_name(1), "rotor/mill");
  EXPECT_EQ(rotor.full_name(2), "rotor/turn-2");
  EXPECT_EQ(rotor.operations[0].time_on(scenario.names.machines.find("lathe-2")), minutes(15));
  EXPECT_EQ(pump.critical_work(), minutes(13.5 + 1.5 + 0 + 10));
}

TEST(ScenarioFile, ADueDateWithNoTimeMeansTheEndOfThatDay) {
  const Scenario scenario =
      shop_of(replaced(kShop, "due: 120", "arrival: 2026-03-03, due: 2026-03-03") +
              "start: 2026-03-02 6:00");
  EXPECT_EQ(scenario.orders[0].arrival, Time(kHour * 18));
  EXPECT_EQ(scenario.orders[0].due, Time(kHour * 42));
}

TEST(ScenarioFile, EncodingsAndLineEndsMakeNoDifference) {
  std::string windows = "\xEF\xBB\xBF";
  std::string utf16 = "\xFF\xFE";
  for (const char c : kShop) {
    windows += c == '\n' ? "\r\n" : std::string(1, c);
    utf16 += {c, '\0'};
  }
  EXPECT_EQ(meaning_of(windows), meaning_of(kShop));
  EXPECT_EQ(meaning_of(utf16), meaning_of(kShop));
  EXPECT_TRUE(has(refusal_of(kShop + "# M\xFCller"), "shop:16: the byte 0xFC is not UTF-8"));
}

TEST(ScenarioFile, JsonIsReadAsWell) {
  const Scenario scenario = shop_of(R"({"stages": {"s": ["m"]},
    "orders": [{"id": 7, "product": {"route": [{"stage": "s", "time": 2.5}]}}]})");
  EXPECT_EQ(scenario.orders.at(0).id, "7");
  EXPECT_EQ(scenario.orders[0].product->critical_work(), minutes(2.5));
}

TEST(ScenarioFile, JsonMayEscapeACharacterAsTwoHalves) {
  const Scenario scenario = shop_of(R"({"stages": {"s": ["m"]}, "orders": [
    {"id": "\ud83d\udd27\u00e4\\ud83d", "product": {"route": [{"stage": "s", "time": 1}]}}]})");
  EXPECT_EQ(scenario.orders.at(0).id, "\U0001F527\u00e4\\ud83d");
}

TEST(ScenarioFile, ScalarsAreNotGuessedAt) {
  const Order order = shop_of(replaced(kShop, "id: A1", "id: no, quantity: 010")).orders.at(0);
  EXPECT_EQ(order.id, "no");
  EXPECT_EQ(order.terms.quantity, 10);
  EXPECT_TRUE(has(refusal_of(replaced(kShop, "A1", "null")), "shop:15: an order needs 'id'"));
}

TEST(ScenarioFile, MergesAreCarriedOut) {
  const Scenario scenario = shop_of(kShop + R"(machines:
  lathe-1: &old {rework: 10%, variation: 0.2}
  lathe-2: {<<: *old, rework: 0.5}
)");
  EXPECT_EQ(scenario.plant.machines[1].rework.chance, 0.5);
  EXPECT_EQ(scenario.plant.machines[1].variation.parameters[1], 0.2);
}

TEST(ScenarioFile, YamlThatWouldLoopExplodeOrBeDroppedIsRefused) {
  EXPECT_TRUE(has(refusal_of(","), "stray comma"));
  EXPECT_TRUE(has(refusal_of("a: &a [*a]"), "inside its own anchor"));
  EXPECT_TRUE(has(refusal_of(kShop + "---\nseed: 2\n"), "shop:17: a second document"));
  EXPECT_TRUE(has(refusal_of("a: " + std::string(300, '[') + std::string(300, ']')), "nested"));
  std::string doubling = "a0: &a0 " + std::string(1 << 16, 'x') + "\n";
  for (int i = 1; i < 40; ++i) {
    const std::string own = "a" + std::to_string(i);
    const std::string last = "*a" + std::to_string(i - 1);
    doubling.append(own).append(": &").append(own).append(" [").append(last).append(", ");
    doubling.append(last).append("]\n");
  }
  EXPECT_TRUE(has(refusal_of(doubling), "aliases expand"));
}

TEST(ScenarioFile, ABadValueIsNamedWithItsLineAndRemedy) {
  const char* const cases[][3] = {
      {"time: 90s", "time: uniform(1, 2)", "shop:9: 'uniform(1' is cut short by a comma"},
      {"lathe-2: 15", "mill-1: 15", "shop:8: stage 'turn' has no machine 'mill-1'"},
      {"[mill-1]", "[]", "shop:4: stage 'mill' has no machines"},
      {"[mill-1]", "[mill-1, mill-1]", "shop:4: stage 'mill' lists machine 'mill-1' twice"},
      {"name: fit", "name: a/b", "shop:13: 'a/b' contains a '/'"},
      {"{stage: turn, time: 0}", "one_of: [[], []]", "shop:10: a branch of one_of is empty"},
      {"due: 120", "due: 2026-03-02", "shop:15: the date '2026-03-02' needs the date of time 0"},
      {"due: 120", "quantity: 50%", "shop:15: 'quantity' cannot be '50%'"},
      {"due: 120", "quantity: 1000000000", "over 10,000 years of work"},
      {"name: x", "format: 2\nnew: key", "shop:1: this file is in format 2"},
      {"name: x", "time_unit: minutes", "did you mean 'minute'?"},
      {"name: x", "variation: 10", "shop:1: 'variation' cannot be '10'"},
      {"name: x", "network: {loss: 1}", "write a number below 1"},
      {"name: x", "machines: {mill-1: {shifts: 06:00-14:00}}", "shifts need the date of time 0"},
      {"name: x", "setups: [{time: 1}, {time: 2}]", "covers the same case"},
      {"name: x", "setups: {to: steel, time: 1}", "unknown operation family 'steel'"},
      {"name: x", "events: {at: 1, cancel: A2}", "unknown order 'A2'; did you mean 'A1'?"},
      {"name: x", "arrivals: {every: 1}", "remove one of them"},
      {"name: x", "warm_up: 5\nuntil: 5", "shop:2: 'until' cannot be '5'"}};
  for (const auto& [good, bad, message] : cases) {
    EXPECT_TRUE(has(refusal_of(replaced(kShop, good, bad)), message));
  }
}

TEST(Overrides, ReachIntoListsAndShorthands) {
  const Scenario scenario =
      shop_of(kShop + "policy: {routing: brs}", {{"orders.0.due", "2h", "--set"},
                                                 {"policy.routing.alpha", "0.3", "--set"},
                                                 {"network.delay", "5ms", "--set"}});
  EXPECT_EQ(scenario.orders[0].due, minute(120));
  EXPECT_EQ(scenario.policy.routing.text(), "brs (alpha 0.3)");
  EXPECT_EQ(scenario.network.delay, kMillisecond * 5);
  EXPECT_TRUE(has(refusal_of(kShop, {{"orders.1.due", "1", "--set"}}), "with no item '1'"));
}

const std::string kFlexible = "2 3 1.33\n2 2 1 4 2 5 1 3 0\n1 2 1 7 2 8\n";

TEST(Benchmark, NamesJobsOperationsMachinesAndStagesFromOne) {
  EXPECT_EQ(meaning_of(kFlexible), meaning_of(R"(
stages: {S1: [M1, M2], S2: [M3]}
products:
  J1: {route: [{name: O1, stage: S1, time: {M1: 4, M2: 5}}, {name: O2, stage: S2, time: 0}]}
  J2: {route: [{name: O1, stage: S1, time: {M1: 7, M2: 8}}]}
orders: [{id: J1, product: J1}, {id: J2, product: J2}]
)"));
}

TEST(Benchmark, DialectsReadAlike) {
  for (const char* dialect : {"2 3\n2 2 0 4 1 5 1 2 0\n1 2 0 7 1 8\n",
                              "2\t3\t2\r\n 2  2 1 4 2 5\t1 3 0 \r\n 1  2 1 7 2 8\r\n\r\n",
                              "# unused machines\n2 9 2\n\n2 2 2 5 1 4 1 3 0\n1 2 1 7 2 8"}) {
    EXPECT_EQ(meaning_of(dialect), meaning_of(kFlexible)) << dialect;
  }
}

TEST(Benchmark, AJobShopIsRecognisedByItsContent) {
  const Scenario scenario = parse_scenario("# two jobs\n2 2\n1 1 0 3\n0 4 1 5\n", "shop.fjs");
  EXPECT_EQ(scenario_yaml(scenario), meaning_of("2 2 1\n2 1 2 1 1 1 3\n2 1 1 4 1 2 5\n"));
}

TEST(Benchmark, NumbersAfterTheLastJobAreSetupsOrRefused) {
  const std::string jobs = "2 1 1\n1 1 1 4\n1 1 1 5\n";
  const Scenario scenario = shop_of(jobs + "\n9 2\n3 9\n");
  const auto tooling = [&](int job) {
    return Tooling{0, scenario.products[job]->parts[0].operations[0].family, StageId(0)};
  };
  const SetupTable setups = scenario.plant.setups_of(MachineId(0));
  EXPECT_EQ(setups.between(tooling(0), tooling(1)), minutes(2));
  EXPECT_EQ(setups.between(tooling(1), tooling(0)), minutes(3));
  EXPECT_EQ(setups.between({}, tooling(0)), minutes(0));
  EXPECT_TRUE(scenario.plant.setup_ahead);

  EXPECT_TRUE(has(refusal_of(jobs + "9 2\n"), "shop:4: setup matrices would take 2 lines"));
  EXPECT_TRUE(has(refusal_of(jobs + "9 2\n3 9 1\n"), "shop:5: '1' is left over"));
  EXPECT_TRUE(has(refusal_of(replaced(jobs, "5", "5 7")), "shop:3: '7' is left over"));
}

TEST(Benchmark, DamageIsRefusedAtItsLine) {
  const char* const cases[][3] = {{"2 3 1.33", "3 3 1", "shop:1: 3 jobs are declared, but 2"},
                                  {"2 8", "2", "shop:3: the line ends where a time should be"},
                                  {"2 8", "4 8", "shop:3: a machine cannot be '4'"},
                                  {"2 8", "1 8", "shop:3: an operation lists machine 1 twice"},
                                  {"2 8", "2 -8", "shop:3: a time cannot be '-8'"},
                                  {"2 8", "0 8", "shop:2: machines 0 and 3 are both used"}};
  for (const auto& [good, bad, message] : cases) {
    EXPECT_TRUE(has(refusal_of(replaced(kFlexible, good, bad)), message));
  }
}

TEST(ScheduleCsv, SaysInALastColumnThatRandomEventsAreLeftOut) {
  const Scenario scenario = shop_of("1 1 1\n1 1 1 4\n");
  const std::string plain =
      "order,operation,stage,machine,setup,start,end,attempt,setup_start,outcome,rejects\n"
      "J1,O1,S1,M1,0,0,4,1,0,done,0\n";
  std::ostringstream out;
  write_schedule_csv(out, scenario, parse_schedule_csv(plain, "plan", scenario).rows, true);
  EXPECT_EQ(out.str(), replaced(replaced(plain, "rejects", "rejects,random_events"), "done,0",
                                "done,0,left out"));
  EXPECT_TRUE(schedule_omits_random_events(out.str(), "plan"));
  EXPECT_FALSE(schedule_omits_random_events(plain, "plan"));
}

TEST(RandomEvents, AreFailuresAndDrawnCancellations) {
  const std::string calm =
      "stages: {cut: [saw]}\nproducts: {p: {route: {stage: cut, time: 1}}}\n"
      "events: [{at: 1, breakdown: saw, repair: 5}]\narrivals:\n  every: 2\n  count: 3\n";
  EXPECT_FALSE(has_random_events(shop_of(calm)));
  for (const char* events : {"  cancel: {chance: 0.5, after: 1}",
                             "machines: {saw: {failures: {uptime: exp(9), repair: 1}}}"}) {
    const Scenario scenario = shop_of(calm + events);
    EXPECT_TRUE(has_random_events(scenario));
    EXPECT_EQ(scenario_yaml(without_random_events(scenario)), meaning_of(calm));
  }
}

TEST(Csv, ANameSurvivesAndIsNeverAFormula) {
  EXPECT_EQ(csv_text("=1+1"), "'=1+1");
  for (const char* name : {"=1+1", "'quoted", "-5", "a,\"b\"", " padded ", "a;b", "two\nlines"}) {
    CsvReader csv("name,other\n" + csv_text(name) + ",1\n", "list");
    ASSERT_TRUE(csv.next());
    EXPECT_EQ(csv[0], name);
  }
}

TEST(Csv, ReadsWhatSpreadsheetsSave) {
  for (const char* text :
       {"Id,Gap,Late cost\n\n\"a,b\",,1.5", "id\tgap\tlate_cost\na,b\t\t1.5\n",
        "id;gap;late_cost\r\n;;\r\na,b;;1,5\r\n", "sep=;\nid;gap;late_cost\na,b;;1.5\n"}) {
    CsvReader csv(text, "list");
    ASSERT_TRUE(csv.next()) << text;
    const DocumentNode row = csv.row({"late_cost"});
    ASSERT_EQ(row.children.size(), 2) << text;
    EXPECT_EQ(row.find("id")->value, "a,b");
    EXPECT_EQ(row.find("late_cost")->value, "1.5");
  }
}

TEST(Csv, WhatIsUnclearIsRefusedAtItsLine) {
  const char* const cases[][2] = {{"a;b\n1.200;1\n", "list:2: between semicolons, the point in"},
                                  {"a,b\n\"1\n\",2\n1,2,3\n", "list:4: this row has 3 cells"},
                                  {"a,b\n\"1,2\n", "list:2: a quote is never closed"},
                                  {"a,A\n", "list:1: the column 'A' is repeated"}};
  for (const auto& item : cases) {
    const auto read_all = [&] {
      for (CsvReader csv(item[0], "list"); csv.next();) csv.row({"a"});
    };
    EXPECT_TRUE(has(error_of(read_all), item[1]));
  }
}

std::string rewritten(std::string_view text, const Scenario& scenario) {
  std::ostringstream out;
  write_schedule_csv(out, scenario, parse_schedule_csv(text, "plan", scenario).rows);
  return out.str();
}

const std::string kHeadings =
    "order,operation,stage,machine,setup,start,end,attempt,setup_start,outcome,rejects\n";

TEST(Dates, AreRealDaysOnTheShopsClock) {
  EXPECT_EQ(parse_date("1970-01-02T06:30").in(DateOrder::unknown)->since_1970, kDay + minutes(390));
  EXPECT_EQ(format_date(parse_date("2028-02-29 6:05:07.5").in(DateOrder::unknown)->since_1970),
            "2028-02-29 06:05:07.5");
  EXPECT_EQ(format_date(kDay * 146'097 * 125), "51970-01-01 00:00");  // 125 times 400 years
  for (const char* text : {"2026-02-29", "2026-03-02 24:01", "2026-03-02T06:00 CST", "2/3/2026"}) {
    EXPECT_FALSE(parse_date(text).in(DateOrder::unknown)) << text;
  }
}

TEST(ScheduleCsv, ReadsBackWhatWasWritten) {
  const std::string text =
      kHeadings + "\"'=a,b\",rotor/mill,mill,mill-1,0.5,2,3.00000002,2,1,unfinished,0.25\n";
  EXPECT_EQ(rewritten(text, shop_of(kShop)), text);
}

TEST(ScheduleCsv, MissingColumnsFollowFromTheRest) {
  const Scenario scenario =
      shop_of(kShop + "until: 50\nevents: {at: 10, breakdown: mill-1, repair: 5}");
  EXPECT_EQ(rewritten("machine,order,operation,stage,setup,start,end,remark\n"
                      "mill-1,A1,fit,mill,,26,29,again\n"
                      "mill-1,A1,fit,mill,3,16,26,\n"
                      "mill-1,A2,fit,mill,0,45,50,\n",
                      scenario),
            kHeadings +
                "A1,fit,mill,mill-1,0,26,29,2,26,done,0\n"
                "A1,fit,mill,mill-1,3,16,26,1,8,rework,0\n"
                "A2,fit,mill,mill-1,0,45,50,1,45,unfinished,0\n");
}

TEST(ScheduleCsv, ABadCellIsRefusedAtItsLine) {
  const Scenario scenario = shop_of(kShop);
  const std::string good = kHeadings + "A1,fit,mill,mill-1,0,20,30,1,20,done,0\n";
  const char* const cases[][3] = {{",end,", ",finish,", "plan:1: there is no column 'end'"},
                                  {",30,", ",,", "plan:2: this row has no 'end'"},
                                  {",30,", ",soon,", "plan:2: 'soon' is not a time"},
                                  {",1,20", ",0,20", "plan:2: 'attempt' cannot be '0'"},
                                  {"done", "dome", "did you mean 'done'?"}};
  for (const auto& item : cases) {
    const std::string bad = replaced(good, item[0], item[1]);
    EXPECT_TRUE(has(error_of([&] { parse_schedule_csv(bad, "plan", scenario); }), item[2]));
  }
}

}  // namespace
}  // namespace takt
