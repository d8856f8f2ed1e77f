#include "agents/stage/routing_trace.h"

#include <algorithm>
#include <utility>

namespace takt {

void trace_machine_choice(const Job& job, std::vector<RoutingRecord::Option> options,
                          MachineId machine, Turn& turn) {
  for (RoutingRecord::Option& option : options)
    option.operation = job.part->full_name(job.operation);
  const auto chosen = static_cast<std::size_t>(
      std::ranges::find(options, machine, &RoutingRecord::Option::machine) - options.begin());
  turn.trace({.stage = turn.self().stage(),
              .began = turn.now(),
              .time = turn.now(),
              .order = job.order_id,
              .options = std::move(options),
              .chosen = chosen});
}

}  // namespace takt
