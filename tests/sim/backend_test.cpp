#include <gtest/gtest.h>

#include <memory>

#include "formats/scenario/load.h"
#include "sim/simulation.h"

namespace takt {
namespace {

/// Claims that its agents are in other processes, and counts the `Started` that the last one gets.
class StartCounter final : public AgentBackend, public Agent {
 public:
  StartCounter(const std::vector<AgentSettings>& settings, const Names& names, int& count)
      : inner_(make_in_process_backend(settings, names)),
        last_(settings.size() - 1),
        count_(&count) {}

  Agent& agent(std::size_t index) override {
    if (index == last_) return *this;
    return inner_->agent(index);
  }
  void finish_round(Clocks /*clocks*/, Effects& /*effects*/) override {}
  int processes() const override { return 1; }

  void handle(Address from, Message& message, Turn& turn) override {
    if (std::holds_alternative<Started>(message)) ++*count_;
    inner_->agent(last_).handle(from, message, turn);
  }

 private:
  std::unique_ptr<AgentBackend> inner_;
  std::size_t last_;
  int* count_;
};

TEST(AgentBackend, AMachineInAnotherProcessIsToldOfEachStart) {
  const Scenario scenario = parse_scenario(R"(
stages: {cut: [saw]}
products: {bar: {route: [{stage: cut, time: 1}]}}
orders: [{id: A, product: bar}, {id: B, product: bar}]
)",
                                           "shop.yaml");
  int count = 0;
  const auto make = [&](const std::vector<AgentSettings>& settings, const Names& names) {
    return std::make_unique<StartCounter>(settings, names, count);
  };
  simulate(scenario, {.make_backend = make});
  EXPECT_EQ(count, 2);
}

}  // namespace
}  // namespace takt
