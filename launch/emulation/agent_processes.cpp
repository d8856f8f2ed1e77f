#include "launch/emulation/agent_processes.h"

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <utility>

#include "node/system/event_loop.h"
#include "node/system/log.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr int kMostFailures = 5;
/// An agent that has run for this long has stopped failing.
constexpr Duration kSteadyAfter = kSecond * 5;
constexpr Duration kPauseAFailure = kMillisecond * 100;
constexpr int kUnfitState = 2;

}  // namespace

AgentProcesses::AgentProcesses(std::string program, const StateDirectory& state,
                               std::vector<std::string> names)
    : program_(std::move(program)), state_(state.path()) {
  for (std::string& name : names)
    children_.start(command(agents_.emplace_back(Watched{std::move(name), link_time()})));
}

std::vector<std::string> AgentProcesses::command(const Watched& agent) const {
  return {program_, "agent", agent.name, "--state", state_, "--parent", std::to_string(getpid())};
}

bool AgentProcesses::kill(std::size_t agent, Time restart_at) {
  if (!is_alive(agent) || !signal(agent, SIGKILL)) return false;
  agents_[agent].restart_at = restart_at;
  return true;
}

void AgentProcesses::attend(Time link_now) {
  while (const auto death = children_.find_death()) {
    if (is_alive(death->child)) mourn(agents_[death->child], *death, link_now);
  }
  for (std::size_t i = 0; i < agents_.size(); ++i) {
    Watched& agent = agents_[i];
    if (link_now < agent.restart_at || children_.pid(i) != 0) continue;
    children_.restart(i, command(agent));
    agent.started = link_now;
    agent.restart_at = kNever;
  }
}

/// To be killed from outside, however often, is no failure of the agent's.
void AgentProcesses::mourn(Watched& agent, const ChildProcesses::Death& death, Time link_now) {
  const bool killed = WIFSIGNALED(death.status) &&
                      (WTERMSIG(death.status) == SIGKILL || WTERMSIG(death.status) == SIGTERM);
  agent.failures = killed || link_now - agent.started > kSteadyAfter ? 0 : agent.failures + 1;
  const std::string news = fmt::format("agent {} {}", quote(agent.name), death.how);
  if (agent.failures == kMostFailures ||
      (WIFEXITED(death.status) && WEXITSTATUS(death.status) == kUnfitState)) {
    throw std::runtime_error(news + ", and cannot run");
  }
  log_line(news + "; starting it again");
  agent.restart_at = link_now + kPauseAFailure * agent.failures;
}

}  // namespace takt
