// Ways to plant a bug in otherwise real agents, and to run `takt chaos` on them.

#pragma once

#include <gmock/gmock.h>

#include "agents/custody/custodian.h"
#include "chaos/trial.h"
#include "support/run.h"

namespace takt {

using Role = Address::Role;

/// It passes everything on to a real agent. A bug overrides one part of that.
class Wrapper : public Agent {
 public:
  explicit Wrapper(std::unique_ptr<Agent> inner) : inner_(std::move(inner)) {}

  void recall(const Fact& fact) override { inner_->recall(fact); }
  void handle(Address from, Message& message, Turn& turn) override {
    inner_->handle(from, message, turn);
  }
  void annotate_beat(Beat& beat, Time now) const override { inner_->annotate_beat(beat, now); }
  void annotate_query(Query& query) const override { inner_->annotate_query(query); }

 protected:
  Agent& inner() { return *inner_; }
  /// What the inner agent would send.
  std::vector<Letter> letters_on(Address from, Message& message, const Turn& turn) {
    std::vector<Letter> letters;
    Turn diverted = turn.diverted(letters);
    inner_->handle(from, message, diverted);
    return letters;
  }

 private:
  std::unique_ptr<Agent> inner_;
};

/// Runs one tangle, and returns its violations.
inline Lines violations_of_seed(int seed, const TrialOptions& options) {
  const Scenario scenario =
      scenario_of("generate: {shop: tangle}", {"seed=" + std::to_string(seed)});
  return run_trial_in_process(prepare_for_trial(scenario), options).violations;
}

inline void expect_no_violation(const Lines& faults) {
  for (int seed = 1; seed <= 40; ++seed)
    EXPECT_EQ(violations_of_seed(seed, {.faults = FaultSet::named(faults, false)}), Lines())
        << "seed " << seed;
}

/// Tries one seed after another, until the first violation of one matches the pattern.
inline void expect_found(const TrialOptions& options, const char* pattern) {
  for (int seed = 1; seed <= 1000; ++seed) {
    const Lines found = violations_of_seed(seed, options);
    if (!found.empty() && testing::Value(found.front(), testing::ContainsRegex(pattern))) return;
  }
  ADD_FAILURE() << "no seed has a violation like " << pattern;
}

inline void expect_found(const Lines& faults, const decltype(TrialOptions::make_agent)& bug,
                         const char* pattern) {
  expect_found({.faults = FaultSet::named(faults, false), .make_agent = bug}, pattern);
}

template <typename Bug>
auto around_custodian(Role role) {
  return [role](const AgentSettings& settings) -> std::unique_ptr<Agent> {
    if (address_of(settings).role() != role) return make_agent(settings);
    return std::make_unique<Bug>(make_agent(settings));
  };
}

template <typename Bug>
auto within_custodian(Role role) {
  return [role](const AgentSettings& settings) -> std::unique_ptr<Agent> {
    if (address_of(settings).role() != role) return make_agent(settings);
    return std::make_unique<Custodian>(
        address_of(settings), *rules_of(settings).link, neighbours_of(settings),
        [settings] { return std::make_unique<Bug>(make_bare_agent(settings)); },
        rules_of(settings).settings_version);
  };
}

}  // namespace takt
