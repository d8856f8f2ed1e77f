#pragma once

#include "agents/dispatch/dispatch_rule.h"

// The makers of the dispatch rules, for their table in dispatch_rule.cpp.

namespace takt::dispatch {

using Rule = std::unique_ptr<DispatchRule>;

// classic.cpp
Rule fifo(ParameterReader& parameters);
Rule mst(ParameterReader& parameters);
Rule srpt(ParameterReader& parameters);
Rule window(ParameterReader& parameters);
Rule edd(ParameterReader& parameters);
Rule mdd(ParameterReader& parameters);
Rule cr(ParameterReader& parameters);
Rule crspt(ParameterReader& parameters);
Rule pst(ParameterReader& parameters);
Rule spt(ParameterReader& parameters);
Rule lwkr(ParameterReader& parameters);
Rule modd(ParameterReader& parameters);

Rule atcs(ParameterReader& parameters);
Rule wilkerson_irwin(ParameterReader& parameters);

Rule on_time(ParameterReader& parameters, std::uint32_t stage_size, const Calendar& shifts);
/// Shortlists `size` jobs by `base`, and takes the one that would finish first, setup included.
Rule hybrid(Rule base, std::uint32_t size);

}  // namespace takt::dispatch
