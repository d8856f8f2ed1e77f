#pragma once

#include <cstdint>

#include "node/storage/postgres/connection.h"

// The tables that hold the journals of any number of agents and shops. They are in the first schema
// of the session's `search_path`.
namespace takt::postgres {

/// The version of the rows that is read and written. Each journal has its own, so that the agents
/// of a shop can be upgraded one at a time.
inline constexpr std::int64_t kFormat = 1;

bool has_tables(Connection& connection);
/// It does nothing if they exist. Several processes may call it at once.
void create_tables(Connection& connection);

}  // namespace takt::postgres
