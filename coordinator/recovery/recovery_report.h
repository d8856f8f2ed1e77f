#pragma once

#include <string>

#include "coordinator/recovery/floor_survey.h"

namespace takt {

/// As `Address::text`, for an agent of the directory.
std::string address_text(Address agent, const Directory& directory);

/// Fills in what the recovery could not know. The other fields of the report must be set.
void explain_recovery(const Directory& directory, const FloorSurvey& survey,
                      RecoveryReport& report);

}  // namespace takt
