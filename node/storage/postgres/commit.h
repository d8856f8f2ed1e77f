#pragma once

#include <cstdint>

#include "agents/lease/shared_journal.h"
#include "node/storage/postgres/connection.h"
#include "node/storage/rows.h"

namespace takt::postgres {

/// As `SharedJournal::write`, for the journal with this id. It is one statement, so it takes one
/// round trip, and a client that is paused or cut off leaves no transaction open.
bool commit_if(Connection& connection, std::int64_t journal, const LeaseCondition& condition,
               const LeaseRecord& next, const RowBatch& batch);

}  // namespace takt::postgres
