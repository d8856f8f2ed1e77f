#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "report/summary.h"
#include "shop/scenario.h"

// Compares a run with runs of the same shop under plain rules.

namespace takt {

/// The dispatch rules that a shop could follow with no control system. The first is first come,
/// first served.
inline constexpr std::array<std::string_view, 5> kPlainRules{"fifo", "edd", "atcs", "crspt", "spt"};

/// Returns the same shop, orders and random draws under a plain rule. Every order is released at
/// once, and the first idle machine takes the job that `dispatch` puts first. The policy has no
/// goal and no projection.
Scenario under_plain_rule(Scenario scenario, std::string_view dispatch);

inline Scenario first_come_first_served(const Scenario& scenario) {
  return under_plain_rule(scenario, "fifo");
}

/// A run with which another run is compared.
struct Baseline {
  std::string heading;  ///< The heading of its column.
  std::string name;     ///< Its name within a sentence.
  Summary summary;
};

/// Returns a table of the main figures of a run and its baselines, followed by sentences that say
/// in which figures the run is worse.
std::string comparison_table(const Scenario& scenario, const Summary& run,
                             const std::vector<Baseline>& baselines);

}  // namespace takt
