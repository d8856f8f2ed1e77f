#pragma once

#include <string>
#include <vector>

#include "agents/protocol/requests.h"
#include "formats/json.h"

// Writes the part of a status that is about standbys.
namespace takt {

/// It is empty if no agent has a standby.
std::string copies_text(const std::vector<CopyStatus>& copies);
Json copies_json(const std::vector<CopyStatus>& copies);

}  // namespace takt
