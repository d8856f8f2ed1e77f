#include "node/controllers/handshake.h"

#include <gtest/gtest.h>

namespace takt {
namespace {

using Outcome = Handshake::Outcome;

TEST(Handshake, TakesOnlyTheNextStart) {
  const Handshake last{4, 9, Outcome::done};
  const Reading idle{9, 9, 0, PackMl::idle};
  EXPECT_EQ(last.accept_start({.sequence = 5}, idle)->text(), "5 10 running");
  EXPECT_FALSE(last.accept_start({.sequence = 4}, idle));
  EXPECT_FALSE((Handshake{4, 9, Outcome::running}.accept_start({.sequence = 5}, idle)));
}

TEST(Handshake, NeverUsesZeroOrAnIdThatTheDeviceAlreadyEchoes) {
  EXPECT_EQ((Handshake{0, 65'535}.accept_start({.sequence = 1}, {1, 1, 2, PackMl::idle})->id), 3);
}

TEST(Handshake, CountsUpwardFromTheIdOfATestJob) {
  EXPECT_EQ((Handshake{0, 9}.accept_start({.sequence = 1}, {111, 111, 3, PackMl::idle})->id), 112);
  EXPECT_EQ((Handshake{0, 200}.accept_start({.sequence = 1}, {111, 111, 3, PackMl::idle})->id),
            201);
}

TEST(Handshake, ReadsTheOutcomeFromEchoesOfItsOwnIdAlone) {
  const Handshake running{5, 10, Outcome::running};
  EXPECT_EQ(running.outcome_in({10, 9, 8}), Outcome::running);
  EXPECT_EQ(running.outcome_in({10, 10, 8}), Outcome::done);
  EXPECT_EQ(running.outcome_in({9, 9, 10}), Outcome::failed);
  EXPECT_EQ(running.outcome_in({9, 9, 8}), std::nullopt);
  EXPECT_EQ(running.outcome_in({}), std::nullopt);
}

TEST(Handshake, IsStoredAsText) {
  for (const char* stored : {"0 0 done", "5 10 running", "70000 65535 failed"}) {
    EXPECT_EQ(Handshake::parse(stored)->text(), stored);
  }
  EXPECT_FALSE(Handshake::parse("5 10"));
  EXPECT_FALSE(Handshake::parse("5 10 lost"));
}

}  // namespace
}  // namespace takt
