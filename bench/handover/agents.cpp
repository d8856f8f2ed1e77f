#include <fmt/core.h>

#include "handover.h"
#include "launch/emulation/emulation.h"
#include "node/live_agent.h"
#include "node/system/event_loop.h"
#include "sim/generators/generators.h"

namespace takt::handover {
namespace {

/// The routing rule must use forecasts, as the baseline does. The default rule asks for none.
Scenario shop_for(const Setting& setting) {
  std::string machines;
  for (int i = 0; i < kMachines; ++i) machines += fmt::format("m{}, ", i);
  return open_scenario_text(
      fmt::format("stages: {{cut: [{}]}}\n"
                  "products: {{bar: {{route: [{{stage: cut, time: 2ms}}]}}}}\n"
                  "arrivals: {{every: {}us, count: {}}}\n"
                  "policy: {{routing: priced, forecasts: {}}}\n",
                  machines, kGap.micros(), kJobs, setting.asks ? "ask" : "publish"),
      "handover.yaml");
}

void stamp_once(Time& stamp, Time now) {
  if (stamp == Time()) stamp = now;
}

LiveAgentOptions probe_for(Address agent, Stamps* stamps) {
  LiveAgentOptions options;
  if (agent.role() == Address::Role::stage) {
    options.on_letter = [stamps](const Letter& letter, Time arrived) {
      const auto& contents = std::get<Packet>(letter.message).contents;
      const auto* handover = contents ? std::get_if<Handover>(&contents->message) : nullptr;
      if (handover != nullptr) stamp_once(stamps->reached.at(handover->job->id.order), arrived);
    };
  } else if (agent.role() == Address::Role::machine) {
    options.on_commit = [stamps](const std::vector<JournalEntry>& entries) {
      for (const JournalEntry& entry : entries) {
        const auto* held = entry.fact ? std::get_if<HeldJob>(&*entry.fact) : nullptr;
        if (held != nullptr) stamp_once(stamps->held.at(held->job->id.order), link_time());
      }
    };
  }
  return options;
}

}  // namespace

void time_agents(const Setting& setting) {
  const Scenario scenario = shop_for(setting);
  const EmulationOptions options{.state = setting.directory, .quiet = true};
  prepare_emulation(scenario, options);
  for (const AgentSettings& settings : configure_agents(scenario)) {
    const Address agent = address_of(settings);
    in_child([&] {
      run_live_agent(agent.text(scenario.names), StateDirectory(setting.directory),
                     probe_for(agent, setting.stamps));
    });
  }
  emulate(scenario, options);
}

}  // namespace takt::handover
