#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "report/summary.h"
#include "shop/scenario.h"

namespace takt {

/// The dispatch rules that a shop could follow with no control system. The first is first come,
/// first served.
inline constexpr std::array<std::string_view, 5> kPlainRules{"fifo", "edd", "atcs", "crspt", "spt"};

/// The same shop, orders and luck with no control: every order is released at once, and the first
/// machine to be idle takes the job that `dispatch` puts first. It has no goal and no projection.
Scenario under_plain_rule(Scenario scenario, std::string_view dispatch);

inline Scenario first_come_first_served(const Scenario& scenario) {
  return under_plain_rule(scenario, "fifo");
}

/// A run that another is set beside.
struct Baseline {
  std::string heading;  ///< of its column
  std::string name;     ///< in a sentence
  Summary summary;
};

/// The main figures of a run beside its rivals', for a person; and those in which it is worse.
std::string comparison_table(const Scenario& scenario, const Summary& run,
                             const std::vector<Baseline>& baselines);

}  // namespace takt
