#include "cli/commands.h"
#include "launch/deploy/units.h"
#include "node/controllers/driver.h"
#include "node/live_agent.h"
#include "node/lockstep_agent.h"

namespace takt::cli {
namespace {

std::string address_for(const std::string& argument, const StateDirectory& state) {
  const ClusterConfig cluster = state.cluster();
  if (cluster.peers.contains(argument)) return argument;
  for (const auto& [address, listed] : cluster.peers) {
    if (unit_argument(address) == argument) return address;
  }
  return argument;
}

}  // namespace

int agent(const AgentArguments& arguments) {
  if (arguments.parent != 0) end_with_parent(arguments.parent);
  if (arguments.simulator.empty()) {
    const StateDirectory state(arguments.state);
    const std::string name = address_for(arguments.name, state);
    if (name.starts_with("controller/")) run_driver(name, state, arguments.fresh);
    run_live_agent(name, state, {arguments.fresh, arguments.trace_log});
  }
  run_lockstep_agent(arguments.name, arguments.simulator);
  return kDone;
}

}  // namespace takt::cli
