#include <gtest/gtest.h>

#include <cmath>

#include "agents/dispatch/dispatch_formula.h"
#include "agents/routing/routing_formula.h"
#include "study/evolve/population.h"

namespace takt {
namespace {

using enum Gene;

TEST(Tree, IsWrittenWithOnlyTheBracketsThatItNeeds) {
  EXPECT_EQ(Tree({subtract, add, due, setup, subtract, now, arrival}).text(),
            "DD + ST - (CT - RD)");
  EXPECT_EQ(Tree({divide, add, due, setup, multiply, now, arrival}).text(), "(DD + ST)/(CT*RD)");
  EXPECT_EQ(Tree({multiply, until_due, greatest, add, due, setup, now}).text(),
            "(DD - CT)*max(DD + ST, CT)");
}

TEST(Tree, WritesOutItsFunction) {
  const Tree function({multiply, first, subtract, second, first});
  EXPECT_EQ(Tree({add, call, due, setup, now}).expanded(function, 63).text(), "DD*(ST - DD) + CT");
}

TEST(Tree, SimplifiesWithoutChangingItsValue) {
  EXPECT_EQ(
      Tree({add, multiply, due, divide, setup, setup, subtract, now, now}).simplified().text(),
      "DD");
  const Tree::GeneSet kit{{add, subtract, multiply, divide, least, greatest},
                          {due, setup, now, until_due}};
  const Ticket job{.due = Time(kMinute * 7)};
  const auto value = [&](const Tree& tree) {
    return DispatchFormula(tree.text(), TimeUnit::minute, {})(job, Time(kMinute * 3));
  };
  Random random(1);
  for (int i = 0; i < 2000; ++i) {
    const Tree tree = Tree::grow(kit, 4, true, random);
    EXPECT_EQ(value(tree.simplified()), value(tree)) << tree.text();
  }
}

TEST(Population, ClimbsTowardsWhatIsScoredAndStaysWithinItsLimit) {
  Population population(60, {RuleKind::dispatch}, Random(1));
  std::size_t largest = 0;
  for (int generation = 0; generation < 30; ++generation) {
    std::vector<double> scores;
    for (const Formulas& formulas : population.formulas()) {
      const Tree& formula = formulas.front();
      largest = std::max(largest, formula.size());
      scores.push_back(-static_cast<double>(formula.size()));
    }
    population.breed(scores);
  }
  EXPECT_EQ(largest, Population::kMaxRuleSize);
}

TEST(Population, BreedsBothRulesOfAnIndividualEachFromItsOwnTerms) {
  Population population(60, {RuleKind::routing, RuleKind::dispatch}, Random(1));
  std::size_t largest = 0;
  for (int generation = 0; generation < 30; ++generation) {
    std::vector<double> scores;
    for (const Formulas& formulas : population.formulas()) {
      ASSERT_NO_THROW(RoutingFormula(formulas.at(0).text(), TimeUnit::minute, {}));
      ASSERT_NO_THROW(DispatchFormula(formulas.at(1).text(), TimeUnit::minute, {}));
      const std::size_t smaller = std::min(formulas[0].size(), formulas[1].size());
      largest = std::max(largest, smaller);
      scores.push_back(-static_cast<double>(smaller));
    }
    population.breed(scores);
  }
  EXPECT_EQ(largest, Population::kMaxRuleSize);
}

}  // namespace
}  // namespace takt
