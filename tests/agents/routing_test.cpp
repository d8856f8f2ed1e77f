#include <gtest/gtest.h>

#include "agents/routing/routing_rule.h"
#include "formats/scenario/load.h"
#include "support/minutes.h"

namespace takt {
namespace {

/// What a machine has answered, in minutes.
struct Offer {
  double stay = 0;
  double backlog = 0;
  double time = 10;
};

/// A rule at the first stage of a three-stage line. The job is due at 100, and has 10 minutes of
/// mean work here and 50 beyond.
class FirstStage {
 public:
  explicit FirstStage(const RuleSpec& routing)
      : scenario_(parse_scenario(R"(
          stages: {a: [a1, a2, a3], b: [b1], c: [c1]}
          products:
            p: {route: [{stage: a, time: 10}, {stage: b, time: 20}, {stage: c, time: 30}]}
            q: {route: [{stage: a, time: 10}]}
          orders: [{id: o, product: p, due: 100}])",
                                 "line.yaml")),
        job_(0, scenario_.orders.front(), 0),
        rule_(make_routing_rule({.rules = {{.routing = routing}},
                                 .id = StageId(0),
                                 .up_to_bottleneck = {StageId(0), StageId(1)}})) {}

  Decision route(const std::vector<Offer>& offers) {
    std::vector<Option> options;
    options.reserve(offers.size());
    for (const Offer& offer : offers) {
      options.push_back({.operation = job_.operation,
                         .machine = MachineId(options.size()),
                         .time = minutes(offer.time),
                         .stay = minutes(offer.stay),
                         .backlog = minutes(offer.backlog),
                         .remaining_work = job_.remaining_work(job_.operation)});
    }
    return rule_->route({&job_, options, {}, Time()});
  }

  /// From the second stage, about a job that had left the first machine.
  void feed_back(double delay, ProductId product = ProductId(0)) {
    rule_->on_feedback(Feedback{product, MachineId(0), StageId(1), 2, minutes(delay)});
  }

  RoutingRule& rule() { return *rule_; }
  Job& job() { return job_; }

 private:
  Scenario scenario_;
  Job job_;
  std::unique_ptr<RoutingRule> rule_;
};

TEST(Brs, TakesTheForecastNearestTheDueDate) {
  const Decision decision = FirstStage({"brs"}).route({{10, 0}, {45, 30}, {58, 60}});
  EXPECT_EQ(decision.option, 1);  // they would end at 60, 95 and 108
  EXPECT_EQ(decision.remaining, minutes(95));
  EXPECT_EQ(decision.feedback, minutes(30));  // the mean queue
}

TEST(Brs, TiesGoToTheMachineListedFirst) {
  EXPECT_EQ(FirstStage({"brs"}).route({{55}, {45}}).option, 0);
}

TEST(Brs, AimsAtTheEarliestFinishWithoutADueDate) {
  for (const char* name : {"brs", "brs+all", "mal", "datc"}) {
    FirstStage stage({name});
    stage.job().due = kNever;
    EXPECT_EQ(stage.route({{45}, {10}, {58}}).option, 1) << name;
  }
}

TEST(Brs, LearnsOneDelayForAllProducts) {
  FirstStage stage({"brs"});
  stage.feed_back(50, ProductId(1));
  EXPECT_EQ(stage.route({{10}}).remaining, minutes(60 + 40));  // 0.2 × 0 + 0.8 × 50
  stage.feed_back(10);
  const Decision decision = stage.route({{10, 6}});
  EXPECT_EQ(decision.remaining, minutes(60 + 16));  // 0.2 × 40 + 0.8 × 10
  EXPECT_EQ(decision.feedback, minutes(6 + 16));
}

TEST(Brs, FdcAddsTheChangeInQueueTimeBeforeItRoutes) {
  FirstStage stage({"brs+fdc"});
  Decision decision = stage.route({{20, 10}, {45, 50}});
  EXPECT_EQ(decision.demand_change, minutes(30));
  EXPECT_EQ(decision.option, 0);  // 100 against 125; without FDC, 70 against 95
  decision = stage.route({{20, 0}, {45, 8}});
  EXPECT_EQ(decision.demand_change, minutes(-26));
  EXPECT_EQ(decision.remaining, minutes(45 + 50 + 4));
}

TEST(Brs, IemLeansEarlyByLessAsTheJobNearsItsEnd) {
  // At the first of three operations, early wins up to 5/3 of the late miss: 10 against 6.
  EXPECT_EQ(FirstStage({"brs+iem"}).route({{56}, {40}}).option, 1);
  EXPECT_EQ(FirstStage({"brs+iem"}).route({{56}, {39}}).option, 0);
  EXPECT_EQ(FirstStage({"brs+iem"}).route({{70}, {60}}).option, 1);  // none is early
  EXPECT_EQ(FirstStage({"brs+iem"}).route({{10}, {20}}).option, 1);  // none is late

  FirstStage last({"brs+iem"});
  last.job().finish_operation({}, {});
  last.job().finish_operation({}, {});
  EXPECT_EQ(last.route({{106}, {93}}).option, 0);
}

TEST(Brs, CtfTightensTheDueDateForEachOperationLeft) {
  const std::vector<Offer> offers{{50}, {40}, {30}};
  EXPECT_EQ(FirstStage({"brs"}).route(offers).option, 0);
  EXPECT_EQ(FirstStage({"brs+ctf"}).route(offers).option, 1);
  EXPECT_EQ(FirstStage({"brs+ctf", {{"beta", "10"}}}).route(offers).option, 2);
}

TEST(Brs, FdcNeedsAFlowLine) {
  EXPECT_EQ(fit_routing({"brs+all"}, false).name, "brs+iem+ctf");
  EXPECT_EQ(fit_routing({"brs+all"}, true).name, "brs+all");
  EXPECT_THROW(fit_routing({"brs+fdc"}, false), InputError);
}

TEST(Mal, LearnsForOneProductAndMachine) {
  FirstStage stage({"mal"});
  stage.feed_back(50, ProductId(1));
  EXPECT_EQ(stage.route({{10}, {30}}).option, 1);  // 60 against 80
  stage.feed_back(50);
  const Decision decision = stage.route({{12}, {30}});  // 102 against 80
  EXPECT_EQ(decision.option, 0);
  EXPECT_EQ(decision.feedback, minutes(102 - 60));
}

TEST(Datc, CorrectsByTheProductsLateness) {
  FirstStage stage({"datc"});
  const std::vector<Offer> offers{{20}, {50}, {70}};
  stage.rule().on_lateness(Lateness{ProductId(1), minutes(30)});
  EXPECT_EQ(stage.route(offers).option, 1);
  stage.rule().on_lateness(Lateness{ProductId(0), minutes(30)});
  EXPECT_EQ(stage.route(offers).option, 0);
  stage.rule().on_lateness(Lateness{ProductId(0), minutes(-20)});
  EXPECT_EQ(stage.route(offers).option, 2);
}

TEST(Greedy, SpTakesTheShortestTimeAndSwTheSmallestWorkload) {
  const std::vector<Offer> offers{{.stay = 15, .backlog = 5, .time = 10},
                                  {.stay = 44, .backlog = 40, .time = 4},
                                  {.stay = 32, .backlog = 2, .time = 30}};
  EXPECT_EQ(FirstStage({"sp"}).route(offers).option, 1);
  EXPECT_EQ(FirstStage({"sw"}).route(offers).option, 2);
}

}  // namespace
}  // namespace takt
