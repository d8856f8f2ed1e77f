#pragma once

#include <cstdint>

// Limits on a simulation, so that one which could never end, or would fill the memory, is refused.
// docs/limits.md states them.
namespace takt {

/// The jobs, and the operations, of the orders that are open at one time.
inline constexpr std::int64_t kMaxOpenJobs = 2'000'000;
inline constexpr std::int64_t kMaxOpenOperations = 20'000'000;
/// The rows of a schedule that is kept.
inline constexpr std::int64_t kMaxRecordedOperations = 20'000'000;

/// The instants that may pass with no arrival and no finished operation.
inline constexpr std::int64_t kMaxIdleInstants = 50'000'000;
/// Each arrival and each finished operation gives back this many of them.
inline constexpr std::int64_t kInstantsPerProgress = 100'000;
/// The same limit in breakdowns, each of which has two instants.
inline constexpr std::int64_t kMaxIdleBreakdowns = kMaxIdleInstants / 2;

}  // namespace takt
