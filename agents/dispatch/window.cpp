#include "agents/dispatch/priority_rule.h"
#include "agents/dispatch/rules.h"

namespace takt::dispatch {

/// Prefers an early wanted start, a short time and a short setup. Only `priced` routing sets a
/// wanted start. Otherwise it is the due date minus the remaining work.
Rule window(ParameterReader& /*parameters*/) {
  return by_priority([](const Ticket& job, Time now) {
    constexpr double kSetup = 20;  // A setup delays every waiting job.
    const Time wanted = job.urgency.wanted != kNever ? job.urgency.wanted : job.due - job.work_left;
    return (wanted - now + job.time).real() + kSetup * job.setup.real();
  });
}

}  // namespace takt::dispatch
