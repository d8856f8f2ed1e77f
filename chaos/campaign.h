#pragma once

#include <functional>
#include <string>
#include <vector>

#include "chaos/trial.h"
#include "formats/scenario/load.h"

namespace takt {

/// What `takt chaos` runs: one trial of a scenario file per seed. The seeds are consecutive, and
/// begin with the scenario's own.
struct Campaign {
  std::string file;
  std::vector<Override> overrides;
  std::int64_t seeds = 1;  ///< At least 1.
  int threads = 1;         ///< 0 means one per core.
  bool processes = false;  ///< Whether the agents run as real processes.
  TrialOptions trial;
  /// Optional. It receives the number of seeds done. Calls come from any thread, one at a time.
  std::function<void(std::int64_t)> on_progress;
};

struct CampaignResult {
  std::string name;
  TimeUnit unit = TimeUnit::minute;
  bool processes = false;
  std::vector<TrialResult> trials;  ///< In the order of their seeds.
  double wall_seconds = 0;
};

/// Runs all trials. A seed determines the shop's random draws as well as the faults, so a generated
/// shop differs from seed to seed.
///
/// Without `processes`, the result does not depend on the number of threads, and some seeds are run
/// twice to check that they repeat. It throws `InputError` for a bad file.
CampaignResult run_campaign(const Campaign& campaign);

/// Returns the shell command that runs one seed again.
std::string replay_command(const Campaign& campaign, std::uint64_t seed);

// The report for a person, and as JSON. Each ends in a newline. docs/chaos.md defines every key.
std::string campaign_text(const CampaignResult& result, const Campaign& campaign);
std::string campaign_json(const CampaignResult& result, const Campaign& campaign);

/// Whether any trial violated a guarantee.
bool has_violation(const CampaignResult& result);

}  // namespace takt
