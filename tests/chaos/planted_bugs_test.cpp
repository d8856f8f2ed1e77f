// The checks of `takt chaos` can fail: each test plants a bug in otherwise real agents.

#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "chaos/campaign.h"
#include "chaos/planting.h"

namespace takt {
namespace {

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

TEST(PlantedBugs, WithNoneTheSameFaultsBreakNothing) {
  for (const char* fault : {"duplication", "crash", "partition", "outage", "fence"}) {
    expect_no_violation({fault});
  }
}

TEST(PlantedBugs, NoDeduplication) {
  expect_found({"duplication"}, around_custodian<NoDeduplication>(Role::machine),
               "guarantee 2: .* has two holders");
}

TEST(PlantedBugs, AHostThatSendsAStartAfterAFence) {
  expect_found({.faults = FaultSet::named({"fence"}, false), .guards_starts = false},
               "guarantee 2: .* though it has started before");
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
  expect_found({"crash"}, around_custodian<AcknowledgesBeforeStoring>(Role::machine),
               "guarantee 1: a job of .* is on no disk");
}

TEST(PlantedBugs, TakingASilentMachinesJob) {
  expect_found({"partition"}, within_custodian<TakesSilentMachinesJob>(Role::stage),
               "guarantee 2: .* has two holders");
}

TEST(PlantedBugs, RoutingToASilentMachine) {
  expect_found({"outage"}, within_custodian<IgnoresSilence>(Role::stage),
               "guarantee 4: a stage gave a job");
}

TEST(PlantedBugs, StandingIdleForADeadStage) {
  expect_found({"outage"}, around_custodian<NeedsItsStageToStart>(Role::machine),
               "guarantee 4: machine .* stands idle");
}

}  // namespace
}  // namespace takt
