#include "chaos/campaign.h"

#include <algorithm>

#include "formats/text_file.h"
#include "node/system/event_loop.h"
#include "sim/generators/generators.h"
#include "study/parallel.h"

namespace takt {
namespace {

constexpr std::uint64_t kRepeatEvery = 50;

TrialResult run_seed(const Campaign& campaign, const std::string& bytes, std::uint64_t seed) {
  std::vector<Override> overrides = campaign.overrides;
  overrides.push_back({"seed", std::to_string(seed), "--seeds"});
  const Scenario scenario = prepare_for_trial(open_scenario_text(bytes, campaign.file, overrides));
  if (campaign.processes) return run_trial_with_processes(scenario, campaign.trial);

  TrialResult result = run_trial_in_process(scenario, campaign.trial);
  if (seed % kRepeatEvery == 0 && !campaign.trial.trace &&
      run_trial_in_process(scenario, campaign.trial).fingerprint != result.fingerprint) {
    result.violations.emplace_back("determinism: two runs of this seed differ");
  }
  return result;
}

}  // namespace

CampaignResult run_campaign(const Campaign& campaign) {
  const Time began = link_time();
  const std::string bytes = read_file(campaign.file);
  const Scenario first = open_scenario_text(bytes, campaign.file, campaign.overrides);
  CampaignResult result{first.name, first.unit, campaign.processes,
                        std::vector<TrialResult>(campaign.seeds)};

  std::int64_t done = 0;
  in_parallel(
      result.trials.size(), campaign.processes || campaign.trial.trace ? 1 : campaign.threads,
      [&](std::size_t i) { result.trials[i] = run_seed(campaign, bytes, first.seed + i); },
      [&](std::size_t /*i*/) {
        if (campaign.on_progress) campaign.on_progress(++done);
      });
  result.wall_seconds = (link_time() - began) / kSecond;
  return result;
}

bool has_violation(const CampaignResult& result) {
  return std::ranges::any_of(result.trials,
                             [](const TrialResult& trial) { return !trial.violations.empty(); });
}

}  // namespace takt
