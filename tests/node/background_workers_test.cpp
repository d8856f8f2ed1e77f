#include "node/background_workers.h"

#include <gmock/gmock.h>

#include <stdexcept>
#include <vector>

namespace takt {
namespace {

TEST(BackgroundWorkers, LogsAndCountsWorkThatThrowsAndRunsTheNext) {
  EventLoop loop;
  loop.every(std::chrono::milliseconds(100), [] {});
  std::vector<std::string> log;
  std::vector<std::string> outcomes;
  BackgroundWorkers workers(loop, [&](const std::string& line) { log.push_back(line); });
  const auto run = [&](BackgroundWorkers::Work work) {
    const std::size_t before = outcomes.size();
    workers.run("plan", std::move(work), [&](const std::string& why) { outcomes.push_back(why); });
    loop.run_until([&] { return outcomes.size() > before; });
  };
  const auto fail = []() -> std::function<void()> { throw std::length_error("too long"); };

  run(fail);
  run(fail);
  run([&] { return [&] { outcomes.emplace_back("result"); }; });
  EXPECT_THAT(outcomes, testing::ElementsAre("too long", "too long", "result"));
  EXPECT_THAT(log,
              testing::ElementsAre("a plan has failed, and the shop goes on without it: too long"));
  EXPECT_EQ(workers.failures(), 2U);
}

}  // namespace
}  // namespace takt
