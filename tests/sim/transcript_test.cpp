// The messages that agents send one another, as transcripts.

#include <functional>

#include "agents/protocol/messages.h"
#include "support/run.h"

namespace takt {
namespace {

/// Notes what one agent receives from other agents, and drops what its listener refuses.
class Tap final : public Agent {
 public:
  using Listener = std::function<bool(Time, Address from, Address to, const Message&)>;

  Tap(const AgentSettings& settings, Listener listener)
      : agent_(make_agent(settings)), listener_(std::move(listener)) {}

  void handle(Address from, Message& message, Turn& turn) override {
    const bool is_from_peer = from.is_agent() && from != turn.self();
    if (is_from_peer && !listener_(turn.now(), from, turn.self(), message)) return;
    agent_->handle(from, message, turn);
  }

 private:
  std::unique_ptr<Agent> agent_;
  Listener listener_;
};

struct TappedBackend final : AgentBackend {
  Agent& agent(std::size_t index) override { return *taps.at(index); }
  void finish_round(Clocks /*clocks*/, Effects& /*effects*/) override {}
  int processes() const override { return 0; }

  std::vector<std::unique_ptr<Tap>> taps;
};

/// A line that starts with `dropped` is not delivered.
std::string transcript(const Scenario& scenario, const std::string& dropped = "-") {
  std::string text = "\n";
  const auto listen = [&](Time now, Address from, Address to, const Message& message) {
    const std::string line = from.text(scenario.names) + " > " + to.text(scenario.names) + ": " +
                             describe(message, scenario.names, scenario.unit);
    const bool drops = line.starts_with(dropped);
    text += format_time(now, scenario.unit) + " " + line + (drops ? " (dropped)\n" : "\n");
    return !drops;
  };
  simulate(scenario,
           {.make_backend = [&](const std::vector<AgentSettings>& settings, const Names&) {
             auto backend = std::make_unique<TappedBackend>();
             for (const auto& own : settings)
               backend->taps.push_back(std::make_unique<Tap>(own, listen));
             return backend;
           }});
  return text;
}

const std::string kLine = R"(
stages: {cut: [c1, c2], fit: [f]}
products: {p: {route: [{stage: cut, time: {c1: 10, c2: 20}}, {stage: fit, time: 5}]}}
orders: [{id: A, product: p, due: 24}]
policy: {routing: brs}
)";

TEST(Transcript, AStageAsksRoutesAndFeedsBack) {
  EXPECT_EQ(transcript(scenario_of(kLine)), R"(
0 coordinator > stage/cut: job A cut
0 stage/cut > machine/c1: ask, time 10
0 stage/cut > machine/c2: ask, time 20
0 machine/c1 > stage/cut: forecast, stay 10
0 machine/c2 > stage/cut: forecast, stay 20
0 stage/cut > machine/c2: job A cut
20 machine/c2 > stage/fit: job A fit
20 stage/fit > machine/f: ask, time 5
20 machine/f > stage/fit: forecast, stay 5
20 stage/fit > stage/cut: feedback, delay 0
20 stage/fit > machine/f: job A fit
25 machine/f > coordinator: job A
)");
}

TEST(Transcript, AStageWaitsABoundedTimeForAForecast) {
  const Scenario scenario = scenario_of(
      kLine, {"policy.patience=2", "products.p.route=[{stage: cut, time: {c1: 10, c2: 20}}]"});
  EXPECT_EQ(transcript(scenario, "machine/c2 > stage/cut: forecast"), R"(
0 coordinator > stage/cut: job A cut
0 stage/cut > machine/c1: ask, time 10
0 stage/cut > machine/c2: ask, time 20
0 machine/c1 > stage/cut: forecast, stay 10
0 machine/c2 > stage/cut: forecast, stay 20 (dropped)
2 stage/cut > machine/c1: job A cut
12 machine/c1 > coordinator: job A
)");
}

TEST(Transcript, PublishingMachinesAreNotAsked) {
  const Scenario scenario = scenario_of(kLine, {"policy.forecasts=publish", "stages={cut: [c1]}",
                                                "products.p.route=[{stage: cut, time: 10}]"});
  EXPECT_EQ(transcript(scenario), R"(
0 machine/c1 > stage/cut: status, idle, 0 queued
0 coordinator > stage/cut: job A cut
0 stage/cut > machine/c1: job A cut
0 machine/c1 > stage/cut: status, idle, 1 queued
0 machine/c1 > stage/cut: status, busy, 0 queued
10 machine/c1 > stage/cut: status, idle, 0 queued
10 machine/c1 > coordinator: job A
)");
}

TEST(Transcript, ACancelledJobGoesToTheCoordinatorOnceItsOperationEnds) {
  const Scenario scenario =
      scenario_of(kLine, {"policy.routing=sp", "events=[{at: 3, cancel: A}]", "network.delay=1"});
  EXPECT_EQ(transcript(scenario), R"(
1 coordinator > stage/cut: job A cut
2 stage/cut > machine/c1: job A cut
4 coordinator > stage/cut: cancel order 0
4 coordinator > stage/fit: cancel order 0
5 stage/cut > machine/c1: cancel order 0
5 stage/cut > machine/c2: cancel order 0
5 stage/fit > machine/f: cancel order 0
13 machine/c1 > coordinator: job A cut
)");
}

}  // namespace
}  // namespace takt
