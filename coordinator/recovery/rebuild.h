#pragma once

#include <cstdint>

#include "coordinator/recovery/floor_survey.h"

namespace takt {

/// Ends a recovery, in the coordinator's journal. It brings the order book in line with the floor,
/// raises the epoch of each machine that has lost its jobs, and puts into the outbox all that the
/// stages need, with the jobs that nobody holds. It also stores the `Recovery`, with its report.
///
/// `journals` must have the facts of the suspended coordinator, and `seed` is the shop's. The
/// coordinator must then start again from its journal.
void rebuild_shop(const Directory& directory, std::uint64_t seed, const Journals& journals,
                  const FloorSurvey& survey, Turn& turn);

}  // namespace takt
