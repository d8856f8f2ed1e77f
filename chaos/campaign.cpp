#include "chaos/campaign.h"

#include <algorithm>

#include "formats/text_file.h"
#include "node/system/event_loop.h"
#include "sim/generators/generators.h"
#include "study/parallel.h"

namespace takt {
namespace {

constexpr std::uint64_t kRepeatEvery = 50;

TrialResult try_seed(const Campaign& campaign, const std::string& bytes, std::uint64_t seed) {
  std::vector<Override> overrides = campaign.overrides;
  overrides.push_back({"seed", std::to_string(seed), "--seeds"});
  const Scenario scenario = fit_for_trial(open_scenario_text(bytes, campaign.file, overrides));
  if (campaign.processes) return try_with_processes(scenario, campaign.trial);

  TrialResult result = try_in_process(scenario, campaign.trial);
  if (seed % kRepeatEvery == 0 && !campaign.trial.trace &&
      try_in_process(scenario, campaign.trial).fingerprint != result.fingerprint) {
    result.breaches.emplace_back("determinism: two runs of this seed differ");
  }
  return result;
}

}  // namespace

CampaignResult run_campaign(const Campaign& campaign) {
  const Time began = link_time();
  const std::string bytes = read_file(campaign.file);
  const Scenario first = open_scenario_text(bytes, campaign.file, campaign.overrides);
  CampaignResult findings{first.name, first.unit, campaign.processes,
                          std::vector<TrialResult>(campaign.seeds)};

  std::int64_t done = 0;
  in_parallel(
      findings.trials.size(), campaign.processes || campaign.trial.trace ? 1 : campaign.threads,
      [&](std::size_t i) { findings.trials[i] = try_seed(campaign, bytes, first.seed + i); },
      [&](std::size_t /*i*/) {
        if (campaign.on_progress) campaign.on_progress(++done);
      });
  findings.wall_seconds = (link_time() - began) / kSecond;
  return findings;
}

bool has_breach(const CampaignResult& findings) {
  return std::ranges::any_of(findings.trials,
                             [](const TrialResult& trial) { return !trial.breaches.empty(); });
}

}  // namespace takt
