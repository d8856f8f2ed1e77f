#pragma once

#include <cstdint>

#include "chaos/sim_disk.h"

// What the agents' disks show of the links between them.

namespace takt {

/// The machine's epoch as the coordinator has stored it. It is 0 for any other agent.
std::uint32_t fenced_epoch(const SimDisks& disks, Address agent);

/// Whether the agent is a machine that has been fenced, and does not know that yet.
bool is_fenced_unawares(const SimDisks& disks, Address agent);

/// Whether a reliable message has neither been accepted, nor been made void by a fence.
bool is_in_flight(const SimDisks& disks, Address from, Address to, std::uint32_t epoch,
                  std::uint64_t number);
bool is_in_flight(const SimDisks& disks, Address from, const Outgoing& message);

}  // namespace takt
