#include "coordinator/release/planner.h"
#include "coordinator/release/rules.h"

namespace takt::release {

/// The `Planner` says when, so the rule has only its parameters to judge.
Rule by_plan(ParameterReader& parameters, const CoordinatorSettings& /*shop*/) {
  Planner::Parameters::read(parameters);
  return std::make_unique<ReleaseRule>();
}

}  // namespace takt::release
