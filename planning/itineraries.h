#pragma once

#include <span>

#include "agents/protocol/programme.h"
#include "planning/solution.h"

// Conversions between solutions and the itineraries that agents receive. A list of itineraries is
// sorted by `JobId`. One that is passed in must have an itinerary for every job of the problem,
// which starts with the visits that the job has begun.

namespace takt::planning {

/// Returns a solution with the machines and the sequence of `itineraries`. If `keeps_starts` is
/// true, no task starts earlier than its visit. A job that has no visits left is inserted on its
/// shortest path, after all visits that start before `new_from`.
Solution solution_of(const Problem& problem, std::span<const Itinerary> itineraries,
                     bool keeps_starts, Time new_from = {});

/// Returns an itinerary for each job of the problem: the visits that it has begun, copied from
/// `old`, and then its tasks in `solution`.
std::vector<Itinerary> itineraries_of(const Problem& problem, const Solution& solution,
                                      std::span<const Itinerary> old);

}  // namespace takt::planning
