#pragma once

#include "agents/dispatch/dispatch_rule.h"

// What the dispatch rules share. Their table is in dispatch_rule.cpp.

namespace takt::dispatch {

using Rule = std::unique_ptr<DispatchRule>;

/// Shortlists `size` jobs by `base`, and takes the one that would finish first, setup included.
Rule hybrid(Rule base, std::uint32_t size);

}  // namespace takt::dispatch
