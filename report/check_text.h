#pragma once

#include <cstddef>
#include <string>

#include "shop/checker/checker.h"

// What `takt check` prints, for a person or as JSON. Each text ends in a newline.
namespace takt {

/// The maximum number of violations in the text for a person. The JSON has them all.
inline constexpr std::size_t kMaxViolationsShown = 50;

/// A short description of a valid shop. `policy` is the scenario's, with its defaults filled in.
std::string shop_text(const Scenario& scenario, const Policy& policy);
std::string shop_json(const Scenario& scenario, const Policy& policy);

/// Lists the violations of the schedule that was read from `path`, or its figures if it is valid.
std::string audit_text(const Scenario& scenario, const Schedule& schedule, const Audit& audit,
                       const std::string& path);
std::string audit_json(const Scenario& scenario, const Schedule& schedule, const Audit& audit);

}  // namespace takt
