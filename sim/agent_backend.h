#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "agents/agent.h"
#include "coordinator/settings/agent_settings.h"

namespace takt {

/// Owns the agents of a run on the virtual clock, which are in this process or in child processes.
/// One thread at a time may use it.
///
/// The simulator delivers a round of messages, none of which depends on the effects of another, and
/// then calls `finish_round`. Only the order of each agent's own effects matters, so the agents may
/// work in parallel.
class AgentBackend {
 public:
  AgentBackend() = default;
  AgentBackend(const AgentBackend&) = delete;
  AgentBackend& operator=(const AgentBackend&) = delete;
  virtual ~AgentBackend() = default;

  /// Returns the agent that was made from the settings at `index`, or a proxy that collects its
  /// messages until `finish_round`. The reference is valid as long as the backend exists.
  virtual Agent& agent(std::size_t index) = 0;

  /// Waits for the agents, and appends the effects of this round that they have not yet returned.
  /// It throws if an agent has died. The simulator does not call it if `processes` is 0.
  virtual void finish_round(Clocks clocks, Effects& effects) = 0;

  /// The number of agent processes, or 0 if the agents are in this process.
  virtual int processes() const = 0;
};

/// Makes a backend with one agent for each of the settings. `names` must outlive the backend.
using BackendFactory = std::function<std::unique_ptr<AgentBackend>(
    const std::vector<AgentSettings>&, const Names& names)>;

/// Makes a backend whose agents are in this process and exchange their messages in memory.
std::unique_ptr<AgentBackend> make_in_process_backend(const std::vector<AgentSettings>& settings,
                                                      const Names& names);

}  // namespace takt
