#include "agents/dispatch/priority_rule.h"
#include "agents/dispatch/rules.h"

namespace takt::dispatch {

/// Under any routing but `priced`, the start that is wanted is the latest by mean times.
Rule window(ParameterReader& /*parameters*/) {
  return by_priority([](const Ticket& job, Time now) {
    constexpr double kSetup = 20;  // it is time lost to every job that waits
    const Time wanted = job.urgency.wanted != kNever ? job.urgency.wanted : job.due - job.work_left;
    return (wanted - now + job.time).real() + kSetup * job.setup.real();
  });
}

}  // namespace takt::dispatch
