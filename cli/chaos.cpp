#include <iostream>

#include "chaos/campaign.h"
#include "cli/commands.h"
#include "cli/given_files.h"
#include "cli/progress_line.h"

namespace takt::cli {
namespace {

constexpr std::int64_t kDefaultSeeds = 100;

CampaignResult run_with_seed_count(Campaign campaign) {
  ProgressLine line;
  if (!campaign.trial.trace)
    campaign.on_progress = [&](std::int64_t done) {
      line.show_count(done, campaign.seeds, "seeds");
    };
  return run_campaign(campaign);
}

}  // namespace

int chaos(const ChaosArguments& arguments) {
  const ScenarioArguments& scenario = arguments.scenario;
  Campaign campaign{
      scenario.file,
      scenario.overrides,
      arguments.seeds.value_or(arguments.processes || arguments.trace ? 1 : kDefaultSeeds),
      scenario.threads,
      arguments.processes,
      {.faults = FaultSet::named(arguments.faults, arguments.processes),
       .speed = arguments.speed,
       .program = own_program()}};
  campaign.trial.kills = arguments.kills.value_or(campaign.trial.kills);
  if (arguments.trace)
    campaign.trial.trace = [](const std::string& line) { std::cerr << line + "\n"; };

  const CampaignResult result = run_with_seed_count(campaign);
  print(scenario.json ? campaign_json(result, campaign) : campaign_text(result, campaign));
  return has_violation(result) ? kFailed : kDone;
}

}  // namespace takt::cli
