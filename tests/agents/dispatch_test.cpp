#include <gtest/gtest.h>

#include "agents/dispatch/dispatch_formula.h"
#include "agents/dispatch/dispatch_rule.h"
#include "support/minutes.h"

namespace takt {
namespace {

/// A ticket in minutes.
struct Waiter {
  double arrival = 0;
  double due = 1000;
  double time = 1;
  double work_left = 1;
  std::uint32_t operations = 1;
  double total = 1;
  double setup = 0;
  float late_cost = 1;

  Ticket ticket() const {
    return {.arrival = minute(arrival),
            .due = minute(due),
            .time = minutes(time),
            .setup = minutes(setup),
            .mean_time = minutes(time),
            .work_left = minutes(work_left),
            .total_work = minutes(total),
            .late_cost = late_cost,
            .operations_left = operations};
  }
};

constexpr Time kNow = minute(100);

std::vector<Ticket> tickets_of(const std::vector<Waiter>& waiters) {
  std::vector<Ticket> tickets;
  tickets.reserve(waiters.size());
  for (const Waiter& waiter : waiters) tickets.push_back(waiter.ticket());
  return tickets;
}

/// The jobs, lettered from A, as the rule takes them while the time stands still.
std::string sequence(const RuleSpec& rule, const std::vector<Waiter>& waiters,
                     std::uint32_t stage_size = 1) {
  const auto dispatch = make_dispatch_rule(rule, TimeUnit::minute, stage_size);
  std::vector<Ticket> queue = tickets_of(waiters);
  std::string letters = "ABCDEFGH";
  std::string taken;
  while (!queue.empty()) {
    const std::size_t next = dispatch->pick(queue, kNow);
    taken += letters[next];
    letters.erase(next, 1);
    queue.erase(queue.begin() + static_cast<std::ptrdiff_t>(next));
  }
  return taken;
}

std::vector<Waiter> four_jobs() {
  return {{.arrival = 40, .due = 160, .time = 8, .work_left = 40, .operations = 5, .total = 50},
          {.arrival = 10, .due = 130, .time = 9, .work_left = 12, .operations = 2, .total = 70},
          {.arrival = 70, .due = 125, .time = 12, .work_left = 50, .operations = 3, .total = 50},
          {.arrival = 60, .due = 190, .time = 2, .work_left = 80, .operations = 20, .total = 90}};
}

TEST(Dispatch, EachPriorityRuleOrdersFourJobs) {
  const std::vector<std::pair<std::string, std::string>> cases{
      // The priorities of A, B, C and D at minute 100.
      {"fifo", "ABCD"},   //
      {"edd", "CBAD"},    // 160, 130, 125, 190
      {"mdd", "BCAD"},    // 160, 130, 150, 190
      {"emdd", "BCAD"},   //
      {"mst", "CDBA"},    // 20, 18, -25, 10
      {"cr", "CDAB"},     // 1.5, 2.5, 0.5, 1.125
      {"srpt", "CDAB"},   // 0.5, 1.5, -0.5, 0.125
      {"crspt", "DACB"},  // 12, 22.5, 12, 2.25: A ties with C, and came first
      {"pst", "DCBA"},    // 140, 122, 113, 110
      {"spt", "DABC"},    // 8, 9, 12, 2
      {"lwkr", "BACD"},   // 40, 12, 50, 80
      {"gp1", "ABCD"},    // 180, 195, 230, 250
      {"gp2", "BACD"},    // 918, 709, 1322, 1372
      {"gp3", "CBAD"},    // 518, 489, 482, 712
      {"gp4", "BACD"},    // 700, 435, 850, 1030
      {"-DD", "DABC"},
  };
  for (const auto& [rule, expected] : cases)
    EXPECT_EQ(sequence({rule}, four_jobs()), expected) << rule;
}

TEST(Dispatch, PstTakesItsAllowance) {
  EXPECT_EQ(sequence({"pst", {{"beta", "1"}}}, four_jobs()), "CBAD");  // 155, 128, 122, 170
}

TEST(Dispatch, ModdTakesTheLaterOfTheOperationsDueDateAndItsEarliestEnd) {
  // The operations are due at 144, 126, 117 and 114, and could end at 108, 109, 112 and 102.
  EXPECT_EQ(sequence({"modd", {{"beta", "4"}}}, four_jobs()), "DCBA");
  // Now they are due at 80, 110, 85 and −190.
  EXPECT_EQ(sequence({"modd", {{"beta", "20"}}}, four_jobs()), "DABC");
}

TEST(Dispatch, FormulasSeeTheNextOperationAndItsQueue) {
  Ticket job = Waiter{.time = 8}.ticket();
  job.next_time = minutes(5);
  job.next_queue = minutes(30);
  const DispatchFormula formula("2*PT + WINQ + NPT", TimeUnit::minute, {});
  EXPECT_DOUBLE_EQ(formula(job, kNow), 51);
  EXPECT_TRUE(formula.needs().next_queue);
  EXPECT_FALSE(DispatchFormula("PT + NPT", TimeUnit::minute, {}).needs().next_queue);
}

TEST(Dispatch, TiesGoToTheJobThatCameFirst) {
  for (const Listing& rule : list_dispatch_rules()) {
    EXPECT_EQ(sequence({rule.name}, {{}, {}, {}}, 2), "ABC") << rule.name;
  }
}

TEST(Dispatch, AtcsWeighsCostSlackAndSetup) {
  const Waiter urgent{.due = 110, .time = 10, .work_left = 10};
  // Indices: 1/10, against 1/5 × exp(−15 / (2 × 7.5)) = 0.074, or with k1 = 10, 0.164.
  const Waiter quick{.due = 120, .time = 5, .work_left = 5};
  EXPECT_EQ(sequence({"atcs"}, {quick, urgent}), "BA");
  EXPECT_EQ(sequence({"atcs", {{"k1", "10"}}}, {quick, urgent}), "AB");
  // A setup of twice the mean multiplies the index by exp(−2) = 1/7.4.
  Waiter with_setup = urgent;
  with_setup.setup = 4;
  with_setup.late_cost = 7;
  EXPECT_EQ(sequence({"atcs"}, {with_setup, urgent}), "BA");
  with_setup.late_cost = 8;
  EXPECT_EQ(sequence({"atcs"}, {with_setup, urgent}), "AB");
}

TEST(Dispatch, WilkersonIrwinTurnsToTheShorterJobWhenBothAreAtRisk) {
  // The longer job would end at 130.
  EXPECT_EQ(sequence({"wi"}, {{.due = 130, .time = 5}, {.due = 120, .time = 30}}), "BA");
  EXPECT_EQ(sequence({"wi"}, {{.due = 120, .time = 30}, {.due = 129, .time = 5}}), "BA");
}

TEST(Dispatch, AHybridTakesTheFirstToFinishOfItsShortlist) {
  // With setups they take 13, 9, 12 and 22.
  std::vector<Waiter> jobs = four_jobs();
  jobs[0].setup = 5;
  jobs[3].setup = 20;
  EXPECT_EQ(sequence({"hsptch"}, jobs, 1), "DABC");
  EXPECT_EQ(sequence({"hsptch"}, jobs, 2), "ABCD");   // of DA, DB, DC
  EXPECT_EQ(sequence({"hlwkrch"}, jobs, 2), "BCAD");  // of BA, AC, AD
  EXPECT_EQ(sequence({"hwich"}, jobs, 1), "CBAD");
  EXPECT_EQ(sequence({"hwich"}, jobs, 2), "BCAD");  // of CB, CA, AD
  jobs[1].setup = 4;
  EXPECT_EQ(sequence({"hemddch"}, jobs, 2), "CBAD");  // of BC, BA (a tie), AD
}

TEST(Dispatch, ANewcomerWaitsForJobsAsGoodOrBetter) {
  std::vector<Ranked> ahead;
  make_dispatch_rule({"edd"}, TimeUnit::minute, 1)
      ->list_ahead(Waiter{.due = 130}.ticket(), tickets_of(four_jobs()), kNow, ahead);
  ASSERT_EQ(ahead.size(), 2);
  EXPECT_EQ(ahead[0].position, 1);
  EXPECT_EQ(ahead[1].position, 2);
}

double value_of(const std::string& formula, TimeUnit unit = TimeUnit::minute) {
  Waiter job = four_jobs().front();
  job.setup = 3;
  job.late_cost = 2;
  Ticket ticket = job.ticket();
  ticket.time = minutes(6);
  ticket.next_time = minutes(7);
  ticket.next_queue = minutes(30);
  return DispatchFormula(formula, unit, {})(ticket, kNow);
}

TEST(Formula, ReadsEveryTerm) {
  const std::vector<std::pair<std::string, double>> terms{
      {"RD", 40}, {"DD", 160},  {"CT", 100}, {"PT", 8},  {"ST", 3},    {"RT", 40},
      {"RO", 5},  {"aTPT", 50}, {"W", 2},    {"NPT", 7}, {"WINQ", 30}, {"MT", 6}};
  ASSERT_EQ(terms.size(), DispatchFormula::list_terms().size());
  for (const auto& [term, value] : terms) EXPECT_EQ(value_of(term), value) << term;
  EXPECT_EQ(value_of("PT", TimeUnit::second), 480);
}

TEST(Formula, FollowsArithmetic) {
  EXPECT_EQ(value_of("RD + 5*PT + 2*aTPT"), 180);
  EXPECT_EQ(value_of("RD + 5PT + 2(aTPT)"), 180);
  EXPECT_EQ(value_of("DD - CT - RT"), 20);
  EXPECT_EQ(value_of("DD / PT / 2"), 10);
  EXPECT_EQ(value_of("-(PT - RT) * 0.5"), 16);
  EXPECT_EQ(value_of("max(PT, min(RT, RD - 10)) + abs(ST - PT)"), 35);
  EXPECT_EQ(value_of("DD / (PT - 8)"), 1);
}

TEST(Formula, RefusesBadText) {
  for (const std::string& text :
       {std::string("PT +"), std::string("(PT"), std::string("PT RT"), std::string("min(PT)"),
        std::string("PX * 2"), std::string(), std::string(100'000, '(')}) {
    EXPECT_THROW(value_of(text), InputError) << text.substr(0, 20);
  }
}

}  // namespace
}  // namespace takt
