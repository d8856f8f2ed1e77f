#include "sim/rehearsal/founding.h"

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "node/codec.h"
#include "node/live/journal.h"
#include "shop/formats/scenario_writer.h"
#include "shop/formats/text_file.h"
#include "sim/generators/generators.h"

namespace takt {
namespace {

constexpr const char* kScenarioFile = "scenario.yaml";
/// A generator's orders can only be written as a list. So many of them tell it from any other.
constexpr std::int64_t kOrdersOnRecord = 100;

std::string scenario_on_record(Scenario scenario) {
  if (scenario.arrivals && scenario.arrivals->compose) {
    scenario.arrivals->count =
        std::min(scenario.arrivals->count.value_or(kOrdersOnRecord), kOrdersOnRecord);
  }
  return scenario_yaml(scenario);
}

/// Each shop takes a loopback address of its own at random, so that shops on one computer need not
/// agree on ports. The ports are below those that the kernel gives to outgoing connections.
class Endpoints {
 public:
  std::string next() { return "tcp://" + next_address(); }

  std::string next_address() {
    if (count_ % kPortsAnAddress == 0) {
      std::random_device random;
      address_ =
          fmt::format("127.{}.{}.{}", 1 + random() % 254, random() % 256, 1 + random() % 254);
    }
    return fmt::format("{}:{}", address_, kFirstPort + count_++ % kPortsAnAddress);
  }

 private:
  static constexpr int kFirstPort = 20'000;
  static constexpr int kPortsAnAddress = 10'000;

  std::string address_;
  int count_ = 0;
};

KeyPair found_with_journal(const StateDirectory& state, const std::string& party) {
  const Home home = state.home(party);
  std::filesystem::create_directories(home.path());
  Journal::create(home.journal(), party);  // first, as it refuses a home that is in use
  return home.found();
}

}  // namespace

Roster found_shop(const StateDirectory& state, const Scenario& scenario,
                  const std::vector<AgentSettings>& staff) {
  const std::string text = scenario_on_record(scenario);
  if (state.holds_a_shop()) {
    const std::string path = state.home(kFloor).path() / kScenarioFile;
    // Another release may spell the same scenario in another way.
    if (read_file(path) == text || scenario_yaml(open_scenario(path)) == text)
      return state.roster();
    throw InputError({"--state"},
                     fmt::format("this directory holds the shop of '{}', and this scenario or its "
                                 "options differ; give the same, or a new directory",
                                 path));
  }

  Endpoints endpoints;
  Roster roster{.name = scenario.name,
                .unit = scenario.unit,
                .start = scenario.start,
                .time_zone = scenario.time_zone,
                .desk = endpoints.next()};
  roster.dashboard = endpoints.next_address();
  Codec codec(scenario.names);
  const Roster::Party floor{endpoints.next(), found_with_journal(state, kFloor).public_key};
  for (const AgentSettings& settings : staff) {
    const Address address = address_of(settings);
    const std::string name = address.text(scenario.names);
    roster.parties[name] = {endpoints.next(), found_with_journal(state, name).public_key};
    state.home(name).write(Home::kSettings, codec.encode_settings(settings));
    if (address.role() != Address::Role::machine) continue;
    roster.parties[Address::controller_of(address.machine()).text(scenario.names)] = floor;
  }
  state.home("coordinator").found_token();
  roster.clients.push_back(state.home("desk").found().public_key);
  state.home(kFloor).write(kScenarioFile, text);
  return roster;
}

}  // namespace takt
