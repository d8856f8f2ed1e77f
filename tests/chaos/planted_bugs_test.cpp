// The checks of `takt chaos` can fail: each test plants a bug in otherwise real agents.

#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "agents/custody/custodian.h"
#include "chaos/campaign.h"
#include "support/run.h"

namespace takt {
namespace {

using testing::Contains;
using testing::ContainsRegex;
using testing::IsEmpty;
using Role = Address::Role;

class Wrapper : public Agent {
 public:
  explicit Wrapper(std::unique_ptr<Agent> inner) : inner_(std::move(inner)) {}

  void recall(const Fact& fact) override { inner_->recall(fact); }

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

template <typename Body>
bool carries(const Packet* packet) {
  return packet != nullptr && packet->contents &&
         std::holds_alternative<Body>(packet->contents->message);
}

/// Takes a hand-over that comes again for a new one.
class NoDeduplication final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void handle(Address from, Message& message, Turn& turn) override {
    if (auto* packet = std::get_if<Packet>(&message); packet != nullptr && packet->number > 0) {
      const bool is_repeat = packet->number <= accepted_[from] && carries<Handover>(packet);
      packet->number =
          is_repeat ? accepted_[from] + ++repeats_[from] : packet->number + repeats_[from];
    }
    for (Letter& letter : letters_on(from, message, turn)) {
      if (auto* packet = std::get_if<Packet>(&letter.message))
        accepted_[letter.to] = packet->accepted -= repeats_[letter.to];
      turn.send(letter.to, std::move(letter.message));
    }
  }

 private:
  std::map<Address, std::uint64_t> accepted_;
  std::map<Address, std::uint64_t> repeats_;
};

/// Sends its messages, and syncs what they confirm only in its next turn.
class AcknowledgesBeforeStoring final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void handle(Address from, Message& message, Turn& turn) override {
    for (JournalEntry& entry : std::exchange(effects_.entries, {}))
      entry.fact ? turn.store(*entry.fact) : turn.erase(entry.key);
    Turn own(turn.self(), {turn.now(), turn.link_now()}, effects_);
    inner().handle(from, message, own);
    for (Letter& letter : std::exchange(effects_.letters, {}))
      turn.send(letter.to, std::move(letter.message));
    for (const Alarm& alarm : std::exchange(effects_.alarms, {}))
      turn.wake_at(alarm.at, alarm.wake);
  }

 private:
  Effects effects_{.has_journal = true};
};

/// A stage that routes a machine's last job again as soon as the machine is silent, with no fence.
class TakesSilentMachinesJob final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void handle(Address from, Message& message, Turn& turn) override {
    const auto* contact = std::get_if<Contact>(&message);
    const auto* beat = std::get_if<Beat>(&message);
    if (beat != nullptr && beat->jobs == 0) given_.erase(from);
    const Address silent = contact != nullptr && contact->change == Contact::Change::silent
                               ? contact->peer
                               : turn.self();
    for (Letter& letter : letters_on(from, message, turn)) {
      const auto* handover = std::get_if<Handover>(&letter.message);
      if (handover != nullptr && letter.to.role() == Role::machine)
        given_[letter.to] = *handover->job;
      turn.send(letter.to, std::move(letter.message));
    }
    if (const auto job = given_.extract(silent))
      turn.hand_over(turn.self(), std::make_unique<Job>(job.mapped()));
  }

 private:
  std::map<Address, Job> given_;
};

class IgnoresSilence final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void handle(Address from, Message& message, Turn& turn) override {
    if (!std::holds_alternative<Contact>(message)) inner().handle(from, message, turn);
  }
};

/// A machine whose pleas to start reach its stage alone, so that it stands while the stage is down.
class NeedsItsStageToStart final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void handle(Address from, Message& message, Turn& turn) override {
    for (Letter& letter : letters_on(from, message, turn)) {
      if (letter.to == Address::coordinator() &&
          carries<Starting>(std::get_if<Packet>(&letter.message)))
        continue;
      turn.send(letter.to, std::move(letter.message));
    }
  }
};

/// The first violation of each seed that has any.
Lines violations_under(const TrialOptions& options) {
  Lines found;
  for (int seed = 1; seed <= 40; ++seed) {
    const Scenario scenario =
        scenario_of("generate: {shop: tangle}", {"seed=" + std::to_string(seed)});
    const TrialResult result = run_trial_in_process(prepare_for_trial(scenario), options);
    if (!result.violations.empty()) found.push_back(result.violations.front());
  }
  return found;
}

Lines violations_under(const Lines& faults, const decltype(TrialOptions::make_agent)& make) {
  return violations_under({.faults = FaultSet::named(faults, false), .make_agent = make});
}

template <typename Bug>
auto around_custodian(Role role) {
  return [role](const AgentSettings& settings) -> std::unique_ptr<Agent> {
    if (address_of(settings).role() != role) return make_agent(settings);
    return std::make_unique<Bug>(make_agent(settings));
  };
}

template <typename Bug>
std::unique_ptr<Agent> within_stage(const AgentSettings& settings) {
  if (address_of(settings).role() != Role::stage) return make_agent(settings);
  return std::make_unique<Custodian>(
      address_of(settings), *rules_of(settings).link, neighbours_of(settings),
      [settings] { return std::make_unique<Bug>(make_bare_agent(settings)); });
}

TEST(PlantedBugs, WithNoneTheSameFaultsBreakNothing) {
  for (const char* fault : {"duplication", "crash", "partition", "outage", "fence"}) {
    EXPECT_THAT(violations_under({fault}, make_agent), IsEmpty());
  }
}

TEST(PlantedBugs, NoDeduplication) {
  EXPECT_THAT(violations_under({"duplication"}, around_custodian<NoDeduplication>(Role::machine)),
              Contains(ContainsRegex("guarantee 2: .* has two holders")));
}

TEST(PlantedBugs, AHostThatSendsAStartAfterAFence) {
  EXPECT_THAT(
      violations_under({.faults = FaultSet::named({"fence"}, false), .guards_starts = false}),
      Contains(ContainsRegex("guarantee 2: .* though it has started before")));
}

TEST(PlantedBugs, AFailureNamesTheCommandThatReplaysIt) {
  const std::string file = testing::TempDir() + "takt " + std::to_string(getpid()) + ".yaml";
  std::ofstream(file) << "generate: {shop: tangle}";
  Campaign campaign{.file = file,
                    .overrides = {{"seed", "1", "--seed"}, {"name", "it's mine", "--set name"}},
                    .seeds = 40,
                    .trial = {.faults = FaultSet::named({"duplication", "loss"}, false),
                              .make_agent = around_custodian<NoDeduplication>(Role::machine)}};
  const CampaignResult findings = run_campaign(campaign);
  ASSERT_TRUE(has_violation(findings));
  const TrialResult& failed = *std::ranges::find_if(
      findings.trials, [](const TrialResult& trial) { return !trial.violations.empty(); });
  const std::string seed = std::to_string(failed.seed);
  EXPECT_THAT(campaign_text(findings, campaign),
              testing::HasSubstr(
                  "replay: takt chaos '" + file + "' --seed " + seed +
                  R"( --seeds 1 --set 'name=it'\''s mine' --faults loss,duplication --trace)"));

  campaign.overrides.front().value = seed;
  campaign.seeds = 1;
  campaign.trial.trace = [](const std::string& /*line*/) {};
  EXPECT_EQ(run_campaign(campaign).trials.front().violations, failed.violations);
  std::filesystem::remove(file);
}

TEST(PlantedBugs, AcknowledgingAJobBeforeStoringIt) {
  EXPECT_THAT(
      violations_under({"crash"}, around_custodian<AcknowledgesBeforeStoring>(Role::machine)),
      Contains(ContainsRegex("guarantee 1: a job of .* is on no disk")));
}

TEST(PlantedBugs, TakingASilentMachinesJob) {
  EXPECT_THAT(violations_under({"partition"}, within_stage<TakesSilentMachinesJob>),
              Contains(ContainsRegex("guarantee 2: .* has two holders")));
}

TEST(PlantedBugs, RoutingToASilentMachine) {
  EXPECT_THAT(violations_under({"outage"}, within_stage<IgnoresSilence>),
              Contains(ContainsRegex("guarantee 4: a stage gave a job")));
}

TEST(PlantedBugs, StandingIdleForADeadStage) {
  EXPECT_THAT(violations_under({"outage"}, around_custodian<NeedsItsStageToStart>(Role::machine)),
              Contains(ContainsRegex("guarantee 4: machine .* stands idle")));
}

}  // namespace
}  // namespace takt
