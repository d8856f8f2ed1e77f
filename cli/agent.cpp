#include "cli/commands.h"
#include "node/lockstep_agent.h"

namespace takt::cli {

int agent(const AgentArguments& arguments) {
  if (arguments.parent != 0) end_with_parent(arguments.parent);
  serve_simulator(arguments.name, arguments.simulator);
  return kDone;
}

}  // namespace takt::cli
