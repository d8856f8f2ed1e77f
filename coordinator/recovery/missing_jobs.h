#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "coordinator/order_book.h"
#include "coordinator/recovery/floor_survey.h"

namespace takt {

/// What a recovery knows about the jobs of one order, beyond the order book.
struct JobEvidence {
  const FoundOrder* found = nullptr;  ///< Never null.
  std::vector<HistoryEvent> events;   ///< Stored and pending, in any order, perhaps twice.
  /// Whether `events` may lack something that this machine has done to the order.
  std::function<bool(MachineId)> has_gap;
  /// Whether the stages' copies show every start lease, which needs the coordinator's journal.
  bool knows_leases = true;
  bool is_any_stage_lost = false;
  /// How many numbers of legs a rebuilt job skips, so that no earlier verdict fits its doubt.
  std::uint32_t skipped_legs = 0;
};

/// Makes each released job of the order that nobody holds, as far along its route as it is known to
/// have come. One that may have come further has `doubted_at` set. An assembly that still needs its
/// parts is only marked as unverified, and its stage puts it in doubt once they are there.
///
/// A finished job is among the results too, even if it had already come back.
std::vector<JobPtr> rebuild_missing_jobs(const BookedOrder& order, const JobEvidence& evidence,
                                         Time now);

}  // namespace takt
