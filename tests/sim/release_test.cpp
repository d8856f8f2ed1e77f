// Each release rule on a small shop, worked by hand. The period is 4, the norm 8 and beta 4.

#include "support/run.h"

namespace takt {
namespace {

/// Three jobs at once, each quickest on m1.
const std::string kThreeJobs = R"(
stages: {cut: [m1, m2]}
products: {p: {route: [{stage: cut, time: {m1: 5, m2: 6}}]}}
orders:
  - {id: A, product: p, arrival: 1, due: 50}
  - {id: B, product: p, arrival: 1, due: 40}
  - {id: C, product: p, arrival: 1, due: 60}
)";

CheckedRun under(const std::string& release, Lines settings = {}) {
  settings.push_back("policy.release=" + release);
  return CheckedRun(kThreeJobs, settings);
}

TEST(Release, ImmediateOnArrival) {
  EXPECT_EQ(under("immediate").releases(), "A 1, B 1, C 1");
}

TEST(Release, BilAtTheLastReviewBeforeThePlannedDate) {
  const CheckedRun run = under("bil");  // planned for 46, 36 and 56
  EXPECT_EQ(run.releases(), "A 44, B 36, C 56");
  EXPECT_EQ(run.summary.mean_pool_time, (43 + 35 + 55) / 3.0);
}

TEST(Release, Pr1WaitsForRoomOnTheBestRoute) {
  EXPECT_EQ(under("pr1").rows(), (Lines{"B cut m1 4-9", "A cut m1 12-17", "C cut m1 20-25"}));
  EXPECT_EQ(under("{rule: pr1, norm: 10, period: 2}").releases(), "A 2, B 2, C 8");
}

TEST(Release, Pr2TakesTheBestRouteThatFits) {
  EXPECT_EQ(under("pr2").rows(), (Lines{"B cut m1 4-9", "A cut m2 4-10", "C cut m1 12-17"}));
}

TEST(Release, Prsa1FeedsAStarvingMachineByTheBestRoute) {
  const Lines expected{"B cut m1 1-6", "A cut m1 6-11", "C cut m1 11-16"};
  EXPECT_EQ(under("prsa1").rows(), expected);
  EXPECT_EQ(under("lums-cor").rows(), expected);
}

TEST(Release, Prsa2FeedsAStarvingMachineByAnyRoute) {
  EXPECT_EQ(under("prsa2").rows(), (Lines{"B cut m1 1-6", "A cut m2 1-7", "C cut m1 6-11"}));
}

TEST(Release, SlarFeedsAStarvingMachineAndPullsAnUrgentJob) {
  EXPECT_EQ(under("slar").releases(), "A 1, B 1, C 6");
  // D's planned release has passed when it arrives, and no urgent job is queued.
  const std::string orders =
      "orders=[{id: A, product: p, due: 50}, {id: B, product: p, due: 50},"
      "        {id: C, product: p, due: 50}, {id: D, product: p, arrival: 2, due: 5}]";
  EXPECT_EQ(under("slar", {orders}).releases(), "A 0, B 0, C 6, D 2");
}

TEST(Release, ConwipKeepsToItsCap) {
  EXPECT_EQ(under("{rule: conwip, cap: 1}", {"policy.routing=sp"}).releases(), "A 6, B 1, C 11");
}

TEST(Release, ConwipFinishesAnOrderWithMorePartsThanItsCap) {
  const std::string kit =
      "products.p={parts: {a: one, b: one, c: one}, route: [{stage: cut, time: 1}]}";
  const CheckedRun run =
      under("{rule: conwip, cap: 1}", {"products.one.route=[{stage: cut, time: 2}]", kit});
  EXPECT_EQ(run.summary.completed, 3);
}

TEST(Release, LaterOperationsWeighLessInTheLoad) {
  // Each job puts 1 on m1 and 8/2 on m2, so two fit. A's load leaves m2 at 9.
  const CheckedRun run(R"(
    stages: {saw: [m1], cut: [m2]}
    products: {p: {route: [{stage: saw, time: 1}, {stage: cut, time: 8}]}}
    orders: [{id: A, product: p}, {id: B, product: p}, {id: C, product: p}]
    policy: {release: pr1})");
  EXPECT_EQ(run.releases(), "A 0, B 0, C 12");
}

TEST(Release, AJobTooBigForEveryNormGoesInTheEnd) {
  for (const std::string rule : {"pr1", "pr2", "prsa1", "prsa2"}) {
    EXPECT_EQ(under("{rule: " + rule + ", norm: 1}").summary.completed, 3) << rule;
  }
}

TEST(Release, TheCoordinatorLearnsOfStarvationOnlyByMessage) {
  // B reaches m1 at 3 and ends at 8, of which the coordinator learns at 9.
  EXPECT_EQ(under("{rule: prsa1, period: 100}", {"network.delay=1"}).releases(), "A 9, B 1, C 17");
}

TEST(Release, ACancelledOrderLeavesThePool) {
  const CheckedRun run = under("bil", {"events=[{at: 20, cancel: A}]"});
  EXPECT_EQ(run.releases(), "A -, B 36, C 56");
  EXPECT_EQ(run.summary.cancelled, 1);
}

TEST(Release, ANormWithoutFixedMachinesIsRefusedWithTheReason) {
  try {
    under("pr1", {"policy.routing=brs"});
    ADD_FAILURE();
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find("needs them fixed at release"), std::string::npos);
  }
}

}  // namespace
}  // namespace takt
