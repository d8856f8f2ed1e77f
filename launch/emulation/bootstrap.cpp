#include "launch/emulation/bootstrap.h"

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "formats/scenario/scenario_writer.h"
#include "formats/text_file.h"
#include "formats/yaml.h"
#include "formats/yaml_writer.h"
#include "launch/deploy/stored_rules.h"
#include "node/api/snapshot_plant.h"
#include "node/storage/journal.h"
#include "node/storage/settings_file.h"
#include "node/wire/codec.h"
#include "sim/generators/generators.h"

namespace takt {
namespace {

constexpr const char* kScenarioFile = "scenario.yaml";
/// A generator's orders can only be written as a list. This many are enough to identify it.
constexpr std::int64_t kMaxStoredOrders = 100;

std::string text_to_store(Scenario scenario) {
  if (scenario.arrivals && scenario.arrivals->compose) {
    scenario.arrivals->count =
        std::min(scenario.arrivals->count.value_or(kMaxStoredOrders), kMaxStoredOrders);
  }
  return scenario_yaml(scenario);
}

std::string text_without_rules(Scenario scenario) {
  Policy& policy = scenario.policy;
  policy.goal.reset();
  policy.release = policy.routing = policy.dispatch = {};
  return text_to_store(std::move(scenario));
}

std::string without_layout(const std::string& text, const std::string& path) {
  return yaml_of(parse_yaml(decode_text(text, path), {path, 1})).text();
}

/// Another version of Takt may have written the same scenario differently, and may have left a rule
/// to its default that must now be named.
bool is_same_shop(const StateDirectory& state, const std::string& stored_path,
                  const Scenario& scenario, const Policy& resolved) {
  const std::string text = text_to_store(scenario);
  const std::string stored_text = read_file(stored_path);
  if (stored_text == text ||
      without_layout(stored_text, stored_path) == without_layout(text, stored_path))
    return true;
  const Scenario recorded = open_scenario(stored_path);
  if (scenario_yaml(recorded) == text) return true;
  const std::optional<Policy> stored = stored_policy(state);
  return stored && rules_text(*stored) == rules_text(resolved) &&
         text_without_rules(recorded) == text_without_rules(scenario);
}

/// Each shop takes a loopback address of its own at random, so that shops on one computer need not
/// agree on ports. The ports are below those that the kernel gives to outgoing connections.
class EndpointAllocator {
 public:
  std::string next() { return "tcp://" + next_address(); }

  std::string next_address() {
    if (count_ % kPortsPerAddress == 0) {
      std::random_device random;
      address_ =
          fmt::format("127.{}.{}.{}", 1 + random() % 254, random() % 256, 1 + random() % 254);
    }
    return fmt::format("{}:{}", address_, kFirstPort + count_++ % kPortsPerAddress);
  }

 private:
  static constexpr int kFirstPort = 20'000;
  static constexpr int kPortsPerAddress = 10'000;

  std::string address_;
  int count_ = 0;
};

KeyPair create_node_directory(const StateDirectory& state, const std::string& name) {
  const NodeDirectory node_directory = state.node_directory(name);
  std::filesystem::create_directories(node_directory.path());
  // The journal comes first, because creating it fails if the directory is already in use.
  Journal::create(node_directory.journal(), name);
  return node_directory.create();
}

}  // namespace

ClusterConfig bootstrap_shop(const StateDirectory& state, const Scenario& scenario,
                             const std::vector<AgentSettings>& agent_settings) {
  const Policy& policy = rules_of(agent_settings.front()).policy;
  const NodeDirectory coordinator = state.node_directory("coordinator");
  if (state.contains_shop()) {
    const std::string path = state.node_directory(kEmulatorNode).path() / kScenarioFile;
    if (is_same_shop(state, path, scenario, policy)) {
      // A shop of an earlier release has no copy yet. The coordinator may run on another computer.
      if (std::filesystem::exists(coordinator.path())) store_plant(coordinator, scenario, policy);
      return state.cluster();
    }
    throw InputError({"--state"},
                     fmt::format("this directory holds the shop of '{}', and this scenario or its "
                                 "options differ; give the same, or a new directory",
                                 path));
  }

  const std::string text = text_to_store(scenario);
  EndpointAllocator endpoints;
  ClusterConfig cluster{.name = scenario.name,
                        .unit = scenario.unit,
                        .start = scenario.start,
                        .time_zone = scenario.time_zone,
                        .start_fold = scenario.start_fold,
                        .desk = endpoints.next()};
  cluster.dashboard = endpoints.next_address();
  Codec codec(scenario.names);
  const ClusterConfig::Peer emulator{endpoints.next(),
                                     create_node_directory(state, kEmulatorNode).public_key};
  for (const AgentSettings& settings : agent_settings) {
    const Address address = address_of(settings);
    const std::string name = address.text(scenario.names);
    cluster.peers[name] = {endpoints.next(), create_node_directory(state, name).public_key};
    write_settings_file(state.node_directory(name), codec.encode_settings(settings));
    if (address.role() != Address::Role::machine) continue;
    cluster.peers[Address::controller_of(address.machine()).text(scenario.names)] = emulator;
  }
  coordinator.create_token();
  store_plant(coordinator, scenario, policy);
  cluster.clients.push_back(state.node_directory("desk").create().public_key);
  state.node_directory(kEmulatorNode).write(kScenarioFile, text);
  return cluster;
}

}  // namespace takt
