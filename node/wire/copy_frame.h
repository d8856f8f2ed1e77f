#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "agents/protocol/requests.h"

// The frame in which a process of an agent with a standby reports to the coordinator.
namespace takt {

std::string encode_copy_status(const CopyStatus& status);
/// The result is empty if the bytes are not a valid frame of this kind.
std::optional<CopyStatus> decode_copy_status(std::string_view frame);

}  // namespace takt
