#pragma once

#include "node/api/shop_client.h"

namespace takt {

/// Returns the agent with this address. It throws `InputError` if the status has none.
const AgentEntry& agent_entry(const std::string& address, const Answer& answer, const Names& names);

/// Recovers the agent, and returns the shop's status once the agent works again. `repeated` is set
/// if there was nothing to recover. It is safe to call again, and joins a recovery in progress.
///
/// An agent that has just started may look sound until it has met its peers, so this first waits
/// for proof either way. It throws `InputError` for an unknown name, and `std::runtime_error` if
/// the client's timeout passes. The recovery then goes on without the caller.
Answer recover_agent(ShopClient& client, const Recover& request);

}  // namespace takt
