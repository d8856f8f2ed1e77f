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
      drive_machine(arguments.name, state, arguments.fresh);
    serve_shop(arguments.name, state, {arguments.fresh});
  }
  serve_simulator(arguments.name, arguments.simulator);
  return kDone;
}

}  // namespace takt::cli
