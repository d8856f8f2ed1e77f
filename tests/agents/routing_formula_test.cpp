#include "agents/routing/routing_formula.h"

#include <gtest/gtest.h>

#include "agents/dispatch/dispatch_rule.h"
#include "formats/scenario/load.h"
#include "support/minutes.h"

namespace takt {
namespace {

/// A job that has arrived at 5, and is routed at 20 for the first of its three operations.
class RoutingFormulaTest : public testing::Test {
 protected:
  RoutingFormulaTest()
      : scenario(parse_scenario(R"(
          stages: {a: [a1, a2], b: [b1], c: [c1]}
          products:
            p: {route: [{stage: a, time: {a1: 8, a2: 12}}, {stage: b, time: 25}, {stage: c, time: 30}]}
          orders: [{id: o, product: p, arrival: 5, due: 100, late_cost: 4}])",
                                "line.yaml")),
        job(0, scenario.orders.front(), 0) {}

  Option option(double stay) const {
    return {.operation = job.operation,
            .time = minutes(8),
            .stay = minutes(stay),
            .backlog = minutes(40),
            .remaining_work = job.remaining_work(job.operation),
            .forecast = &forecast};
  }

  std::size_t choice(const char* text, const std::vector<Option>& options) const {
    return RoutingFormula(text, TimeUnit::minute, {}).choose({&job, options, {}, now});
  }

  Scenario scenario;
  Job job;
  Time now{minutes(20)};
  Forecast forecast{
      .ahead = minutes(15), .setup = minutes(2), .repair = minutes(6), .busy_share = 0.5};
};

TEST_F(RoutingFormulaTest, ReadsEveryTerm) {
  const std::vector<std::pair<std::string, double>> terms{
      {"PT", 8},    {"ST", 2},     {"WIQ", 40}, {"WINQ", 40}, {"AHEAD", 15}, {"REP", 6},
      {"STAY", 31}, {"BUSY", 0.5}, {"MPT", 10}, {"RD", 5},    {"DD", 100},   {"CT", 20},
      {"RT", 65},   {"aTPT", 65},  {"RO", 3},   {"W", 4},     {"NPT", 25},   {"MT", 8}};
  ASSERT_EQ(terms.size(), RoutingFormula::list_terms().size());
  for (const auto& [term, value] : terms) {
    EXPECT_EQ(RoutingFormula(term, TimeUnit::minute, {}).value_of(job, option(31), now), value)
        << term;
  }
  EXPECT_EQ(RoutingFormula("PT", TimeUnit::second, {}).value_of(job, option(31), now), 480);
}

TEST_F(RoutingFormulaTest, TheLowestValueWinsAndATieGoesToTheFirst) {
  EXPECT_EQ(choice("STAY", {option(30), option(20), option(20)}), 1);
  EXPECT_EQ(choice("PT", {option(30), option(20)}), 0);
}

TEST_F(RoutingFormulaTest, AJobWithNoDueDateDoesNotSeekTheLongestQueue) {
  const std::vector options{option(30), option(10), option(75)};
  EXPECT_EQ(choice("abs(DD - CT - STAY)", options), 2);
  job.due = kNever;
  EXPECT_EQ(choice("abs(DD - CT - STAY)", options), 1);
}

TEST(RoutingFormulaTraits, MachinesAreAskedOnlyForWhatItUses) {
  EXPECT_EQ(routing_traits({"2PT"}).basis, Basis::times);
  EXPECT_EQ(routing_traits({"PT + WINQ"}).basis, Basis::forecasts);
  EXPECT_FALSE(routing_traits({"PT + WINQ"}).needs_busy_share);
  EXPECT_TRUE(routing_traits({"BUSY"}).needs_busy_share);
}

template <typename Read>
std::string refusal_of(const Read& read, const std::string& text) {
  try {
    read({text});
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(RoutingFormulaText, IsToldFromAMisspeltName) {
  for (const auto& [text, reason] : std::vector<std::pair<std::string, std::string>>{
           {"best-fitt", "unknown routing rule 'best-fitt'; did you mean 'best-fit'?"},
           {"first idle", "unknown routing rule 'first idle'; did you mean 'first-idle'?"},
           {"smw-dynamc", "unknown routing rule 'smw-dynamc'; did you mean 'smw-dynamic'?"},
           {"bsr+iem", "unknown routing rule 'bsr+iem'; did you mean 'brs+iem'?"},
           {"SW", "did you mean 'sw'?"},
           {"stay", "did you mean 'STAY'?"},
           {"time + backlog", "a formula of the terms PT, MT, ST"},
           {"pt + wiq", "unknown term 'pt' in the formula 'pt + wiq'; did you mean 'PT'?"},
           {"2*queue", "the terms are PT, MT, ST"},
           {"PT +", "at its end"}}) {
    EXPECT_PRED_FORMAT2(testing::IsSubstring, reason, refusal_of(routing_traits, text));
  }
  EXPECT_PRED_FORMAT2(testing::IsSubstring,
                      "unknown dispatch rule 'on-tme'; did you mean 'on-time'?",
                      refusal_of(dispatch_needs, "on-tme"));
}

}  // namespace
}  // namespace takt
