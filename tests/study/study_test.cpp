#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "study/estimate.h"
#include "study/ranking.h"

namespace takt {
namespace {

TEST(Estimate, UsesStudentsT) {
  // The deviation is 2, and t is 4.303 with two degrees of freedom.
  const Estimate estimate = Estimate::of({{8, 10, 12}});
  EXPECT_DOUBLE_EQ(estimate.mean, 10);
  EXPECT_NEAR(estimate.margin, 4.303 * 2 / std::sqrt(3), 1e-3);
  EXPECT_EQ(estimate.text(), "10.0 ± 5.0");
  EXPECT_EQ(Estimate::of({{19.992, 20, 20.008}}).text(), "20.00 ± 0.02");
}

TEST(Estimate, PairingRemovesWhatTheSeedsShare) {
  EXPECT_EQ(Estimate::of_difference({{11, 101, 1001}}, {{10, 100, 1000}}).text(), "1.00 ± 0.00");
  EXPECT_FALSE(Estimate::of_difference({{12, 99}}, {{10, 100}}).is_surely_above(0));
}

TEST(Estimate, OneValueHasNoInterval) {
  EXPECT_EQ(Estimate::of({{3}}).text(), "3.00");
  EXPECT_FALSE(Estimate::of({{3}}).is_surely_above(0));
}

TEST(Estimate, TheOnlyOutcomeHasNoIntervalAndNeedsNone) {
  const Sample only{{3, 3}, true};
  EXPECT_EQ(Estimate::of(only).text(), "3.00");
  EXPECT_TRUE(Estimate::of_difference(only, {{2, 2}, true}).is_surely_above(0));
  // The differences are 2 and 1, and t is 12.71 with one degree of freedom.
  EXPECT_EQ(Estimate::of_difference(only, {{1, 2}}).text(), "1.50 ± 6.35");
}

using Level = std::map<std::string, std::vector<double>>;

/// A figure that a level does not list is 0 on each of three seeds.
Ranking::Result choose(const Ranking& ranking, const std::vector<Level>& levels) {
  return ranking.choose(levels.size(), [&](const Measure& measure, std::size_t level) {
    const auto found = levels[level].find(measure.name());
    return Sample{found == levels[level].end() ? std::vector<double>(3) : found->second};
  });
}

Level late_and_slow(const std::vector<double>& late, double flow_time) {
  return {{"weighted_percent_tardy", late}, {"mean_flow_time", std::vector(3, flow_time)}};
}

TEST(Ranking, LeadTimeDecidesWhereLateOrdersDifferByALittleNoise) {
  const auto result =
      choose(Ranking::on_time(), {late_and_slow({1, 2, 3}, 90), late_and_slow({2, 1.5, 3}, 50)});
  EXPECT_EQ(result.best, 1U);
  EXPECT_TRUE(result.ties.empty());
}

TEST(Ranking, ASmallButSureDifferenceInLateOrdersDecides) {
  const auto result = choose(Ranking::on_time(),
                             {late_and_slow({1.2, 2.2, 3.2}, 50), late_and_slow({1, 2, 3}, 90)});
  EXPECT_EQ(result.best, 1U);
  EXPECT_TRUE(result.ties.empty());
}

TEST(Ranking, AWideIntervalMakesATieButDoesNotExcuseManyLateOrders) {
  const auto result =
      choose(Ranking::on_time(), {late_and_slow({1, 40, 3}, 50), late_and_slow({1, 2, 3}, 90)});
  EXPECT_EQ(result.best, 1U);
  EXPECT_EQ(result.ties, std::vector<std::size_t>{0});
}

TEST(Ranking, JustInTimeLeavesOutWhatMissesTheService) {
  const auto level = [](double on_time, double earliness) {
    return Level{{"percent_on_time", std::vector(3, on_time)},
                 {"weighted_percent_tardy", std::vector(3, 100 - on_time)},
                 {"mean_earliness", std::vector(3, earliness)}};
  };
  const std::vector levels{level(99, 30), level(60, 1), level(98, 10)};
  EXPECT_EQ(choose(Ranking::just_in_time(0.98), levels).best, 2U);
  const auto beyond_all = choose(Ranking::just_in_time(0.995), levels);
  EXPECT_EQ(beyond_all.best, 0U);
  EXPECT_FALSE(beyond_all.meets_service);
}

}  // namespace
}  // namespace takt
