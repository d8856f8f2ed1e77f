#include "cli/journal_check.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/json.h"
#include "formats/values.h"
#include "launch/emulation/bootstrap.h"
#include "node/storage/node_check.h"
#include "shop/text.h"

namespace takt::cli {
namespace {

std::vector<std::string> nodes_to_check(const StateDirectory& state,
                                        const std::vector<std::string>& wanted) {
  std::vector<std::string> local;
  const ClusterConfig cluster = state.cluster();
  local.reserve(cluster.peers.size() + 1);
  for (const auto& [name, peer] : cluster.peers) local.push_back(name);
  local.emplace_back(kEmulatorNode);
  std::erase_if(
      local, [&](const std::string& name) { return !exists(state.node_directory(name).path()); });
  for (const std::string& name : wanted) {
    if (std::ranges::count(local, name) == 0)
      throw unknown_name({}, "agent of this computer", name, local);
  }
  return wanted.empty() ? local : wanted;
}

Json node_check_json(const NodeCheck& check) {
  return Json::object({{"agent", check.name},
                       {"result", name_of(check.result)},
                       {"problem", Json::string_or_null(check.problem)},
                       {"facts", check.facts},
                       {"events", check.events},
                       {"past_orders", check.past_orders}});
}

std::string node_check_line(const NodeCheck& check) {
  if (!check.has_passed()) return fmt::format("{}: {}\n", check.name, check.problem);
  if (check.result == NodeCheck::Result::unused) return check.name + ": no journal is kept here\n";
  return fmt::format("{}: ok; records checked: {}\n", check.name,
                     check.facts + check.events + check.past_orders);
}

}  // namespace

int journal_check(const JournalCheckArguments& arguments) {
  const StateDirectory state(arguments.state);
  std::vector<NodeCheck> checks;
  for (const std::string& name : nodes_to_check(state, arguments.agents)) {
    checks.push_back(check_node(state, name));
    if (!arguments.json) print(node_check_line(checks.back()));
  }
  const bool passed = std::ranges::all_of(checks, &NodeCheck::has_passed);
  if (arguments.json)
    print(
        Json::block({{"ok", passed}, {"agents", Json::array(checks, node_check_json)}}).document());
  return passed ? kDone : kFailed;
}

int journal_salvage(const JournalCheckArguments& arguments) {
  const StateDirectory state(arguments.state);
  const std::string name = nodes_to_check(state, arguments.agents).front();
  if (name == kEmulatorNode || name.starts_with("controller/")) {
    throw InputError({},
                     "only the journal of an agent can be salvaged; for a driver, fence the "
                     "machine, and then start the driver with --fresh");
  }
  const std::string done = salvage_node(state, name);
  if (arguments.json) {
    print(Json::block({{"agent", name}, {"salvaged", !done.empty()}}).document());
  } else if (done.empty()) {
    print(name + ": no damage was found in a journal here, so nothing was changed\n");
  } else {
    print(fmt::format("{0}: {1}\nStart the agent, and then run: takt recover {0}\n", name, done));
  }
  return kDone;
}

}  // namespace takt::cli
