#include "cli/commands.h"
#include "node/live/live_agent.h"
#include "node/lockstep_agent.h"

namespace takt::cli {

int agent(const AgentArguments& arguments) {
  if (arguments.parent != 0) end_with_parent(arguments.parent);
  if (!arguments.state.empty())
    serve_shop(arguments.name, StateDirectory(arguments.state), {arguments.fresh});
  if (arguments.simulator.empty()) throw InputError({}, "an agent needs --state or --simulator");
  serve_simulator(arguments.name, arguments.simulator);
  return kDone;
}

}  // namespace takt::cli
