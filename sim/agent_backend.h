#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "agents/agent.h"
#include "coordinator/settings/agent_settings.h"

namespace takt {

/// The agents of a run on the virtual clock, wherever they live.
///
/// The simulator hands out a round of messages, none of which depends on another's effects, and
/// then calls `finish_round`. Only each agent's own order of effects matters, so agents may work
/// side by side.
class AgentBackend {
 public:
  AgentBackend() = default;
  AgentBackend(const AgentBackend&) = delete;
  AgentBackend& operator=(const AgentBackend&) = delete;
  virtual ~AgentBackend() = default;

  /// The agent made from the settings at `index`, or a stand-in that keeps its messages until
  /// `finish_round`. It lives as long as the crew.
  virtual Agent& member(std::size_t index) = 0;

  /// Appends whatever effects of this round are still owed. It throws if an agent has died.
  virtual void finish_round(Clocks clocks, Effects& effects) = 0;

  /// How many processes the agents are; 0 if they live in this one.
  virtual int processes() const = 0;
};

/// Makes a crew. `names` outlives it.
using BackendFactory = std::function<std::unique_ptr<AgentBackend>(
    const std::vector<AgentSettings>&, const Names& names)>;

/// Agents in this process, whose messages travel in memory.
std::unique_ptr<AgentBackend> make_in_process_backend(const std::vector<AgentSettings>& settings,
                                                      const Names& names);

}  // namespace takt
