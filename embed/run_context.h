#pragma once

#include <cstdint>
#include <memory>
#include <unordered_map>

#include "embed/supplied_rules.h"
#include "shop/rule_spec.h"

namespace takt::embed {

/// What the supplied rules of one run know beyond what their agents pass to them.
struct RunContext {
  std::shared_ptr<const Scenario> scenario;
  /// Every job that has arrived, by `job_key`. Closed ones stay, because an old status may name
  /// them.
  std::unordered_map<std::uint64_t, KnownJobPtr> jobs;
  /// The agent that is being constructed, which will own any rule that is made meanwhile.
  Address constructing;
  bool stages_keep_queues = false;  ///< See `Basis::idleness`.
};
using RunContextPtr = std::shared_ptr<const RunContext>;

// These adapt a function to the agents' interface. They throw `InputError` for a bad substitute or
// period.
std::shared_ptr<const CustomRule> adapt(SuppliedRouting rule, RunContextPtr context);
std::shared_ptr<const CustomRule> adapt(SuppliedDispatch rule, RunContextPtr context);
std::shared_ptr<const CustomRule> adapt(SuppliedRelease rule, RunContextPtr context);

}  // namespace takt::embed
