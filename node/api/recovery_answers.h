#pragma once

#include <string>

#include "formats/json.h"
#include "node/api/answers.h"

// Formats what a shop's status says about faulty journals and recoveries. docs/recovery.md defines
// the keys.
namespace takt {

/// Whether the whole shop serves nothing, because of a recovery or the coordinator's own journal.
/// The status then has no orders, no doubts and no figures of the agents.
bool is_suspended(const ShopStatus& status);

/// Says that a recovery waits for these agents, of which there must be one, and what a person can
/// do about those that are silent. It is a sentence in lower case.
std::string recovery_wait_text(const std::vector<Address>& awaited, const ShopStatus& status,
                               const Names& names);
/// The paragraphs of `takt status` on faulty journals and recoveries. It may be empty.
std::string recovery_status_text(const Answer& answer, const FormatContext& context);
/// The result of `takt recover`. If `answer.repeated` is set, there was nothing to recover.
std::string recovered_text(const AgentEntry& agent, const Answer& answer,
                           const FormatContext& context);

/// Null for an agent whose journal has no fault.
Json journal_fault_json(const AgentEntry& agent, const Names& names);
Json recovery_json(const RecoveryStatus& recovery, const FormatContext& context);

}  // namespace takt
