#include "cli/commands.h"
#include "node/controllers/driver.h"
#include "node/live_agent.h"
#include "node/lockstep_agent.h"

namespace takt::cli {

int agent(const AgentArguments& arguments) {
  if (arguments.parent != 0) end_with_parent(arguments.parent);
  if (arguments.simulator.empty()) {
    const StateDirectory state(arguments.state);
    if (arguments.name.starts_with("controller/"))
      run_driver(arguments.name, state, arguments.fresh);
    run_live_agent(arguments.name, state, {arguments.fresh});
  }
  run_lockstep_agent(arguments.name, arguments.simulator);
  return kDone;
}

}  // namespace takt::cli
