#pragma once

#include <functional>
#include <string>
#include <vector>

#include "chaos/trial.h"
#include "formats/scenario/load.h"

namespace takt {

/// Trials of one file, over a row of seeds that begins with its own.
struct Campaign {
  std::string file;
  std::vector<Override> overrides;
  std::int64_t seeds = 1;
  int threads = 1;
  bool processes = false;
  TrialOptions trial;
  /// With the number of seeds done. Calls come from any thread, one at a time. Optional.
  std::function<void(std::int64_t)> on_progress;
};

struct CampaignResult {
  std::string name;
  TimeUnit unit = TimeUnit::minute;
  bool processes = false;
  std::vector<TrialResult> trials;  ///< by seed
  double wall_seconds = 0;
};

/// A seed also seeds the shop, so a generated one differs in each. In one process, the findings do
/// not depend on the threads, and some seeds are run twice to see that. It throws `InputError`.
CampaignResult run_campaign(const Campaign& campaign);

/// The command that runs one seed again.
std::string replay_command(const Campaign& campaign, std::uint64_t seed);

// Each ends in a newline. docs/chaos.md defines every key.
std::string campaign_text(const CampaignResult& result, const Campaign& campaign);
std::string campaign_json(const CampaignResult& result, const Campaign& campaign);

bool has_breach(const CampaignResult& result);

}  // namespace takt
