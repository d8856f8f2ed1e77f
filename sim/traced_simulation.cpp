#include "sim/traced_simulation.h"

#include <algorithm>
#include <vector>

namespace takt {
namespace {

/// The order between agents within a round depends on the backend, so it sorts each round by agent.
class TracingObserver final : public TrafficObserver {
 public:
  explicit TracingObserver(Tracer& tracer) : tracer_(&tracer) {}

  void on_routing(const RoutingRecord& record) override { routings_.push_back(record); }

  void on_message(const Letter& letter, Time sent, std::optional<Time> arrival) override {
    messages_.push_back({{letter.from, letter.to, copy_of(letter.message)},
                         {sent, sent},
                         arrival ? std::optional(Clocks{*arrival, *arrival}) : std::nullopt});
  }

  /// A decision uses only messages of earlier rounds, and causes some of this one.
  void on_round_end() override {
    std::ranges::stable_sort(routings_, {}, &RoutingRecord::stage);
    for (const RoutingRecord& record : routings_) tracer_->add(record, record.time);
    routings_.clear();
    std::ranges::stable_sort(messages_, {},
                             [](const Sent& message) { return message.letter.from; });
    for (const auto& [letter, sent, received] : messages_) tracer_->add(letter, sent, received);
    messages_.clear();
  }

 private:
  struct Sent {
    Letter letter;
    Clocks sent;
    std::optional<Clocks> received;
  };

  Tracer* tracer_;
  std::vector<RoutingRecord> routings_;
  std::vector<Sent> messages_;
};

}  // namespace

RunResult simulate(const Scenario& scenario, RunOptions options, Tracer& tracer) {
  TracingObserver observer(tracer);
  options.observer = &observer;
  options.record = options.record || tracer.needs_schedule();
  return simulate(scenario, options);
}

}  // namespace takt
