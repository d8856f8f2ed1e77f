#include "launch/emulation/agent_processes.h"

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>
#include <utility>

#include "node/system/event_loop.h"
#include "node/system/log.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr int kMaxFailuresInARow = 5;
/// After an agent has run for this long, its earlier failures no longer count.
constexpr Duration kStableAfter = kSecond * 5;
constexpr Duration kBackoffPerFailure = kMillisecond * 100;
constexpr Duration kStopTimeout = kSecond * 5;
/// An agent exits with this status if its files are not usable. A restart would not help.
constexpr int kBadInputStatus = 2;

}  // namespace

AgentProcesses::AgentProcesses(std::string program, const StateDirectory& state,
                               std::vector<std::string> names, const TraceLogs* trace_logs)
    : program_(std::move(program)), state_(state.path()), trace_logs_(trace_logs) {
  for (std::string& name : names) {
    agents_.push_back({std::move(name), link_time()});
    children_.start(command(agents_.size() - 1));
  }
}

void AgentProcesses::stop() {
  std::size_t running = 0;
  for (std::size_t i = 0; i < agents_.size(); ++i) {
    if (signal(i, SIGTERM) && signal(i, SIGCONT)) ++running;
  }
  for (const Time deadline = link_time() + kStopTimeout; running > 0 && link_time() < deadline;) {
    if (children_.reap_one()) {
      --running;
    } else {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }
}

std::vector<std::string> AgentProcesses::command(std::size_t agent) const {
  std::vector<std::string> words{program_, "agent",    agents_[agent].name,     "--state",
                                 state_,   "--parent", std::to_string(getpid())};
  if (trace_logs_ != nullptr)
    words.insert(words.end(), {"--trace-log", trace_logs_->directory(agent)});
  return words;
}

bool AgentProcesses::kill(std::size_t agent, Time restart_at) {
  if (!is_alive(agent) || !signal(agent, SIGKILL)) return false;
  agents_[agent].restart_at = restart_at;
  return true;
}

void AgentProcesses::supervise(Time link_now) {
  while (const auto exited = children_.reap_one()) {
    if (is_alive(exited->child)) handle_exit(agents_[exited->child], *exited, link_now);
  }
  for (std::size_t i = 0; i < agents_.size(); ++i) {
    AgentProcess& agent = agents_[i];
    if (link_now < agent.restart_at || children_.pid(i) != 0) continue;
    children_.restart(i, command(i));
    agent.started = link_now;
    agent.restart_at = kNever;
  }
}

/// An agent that is killed from outside has not failed, however often that happens.
void AgentProcesses::handle_exit(AgentProcess& agent, const ChildProcesses::Exit& exited,
                                 Time link_now) {
  const bool killed = WIFSIGNALED(exited.status) &&
                      (WTERMSIG(exited.status) == SIGKILL || WTERMSIG(exited.status) == SIGTERM);
  agent.failures = killed || link_now - agent.started > kStableAfter ? 0 : agent.failures + 1;
  const std::string message = fmt::format("agent {} {}", quote(agent.name), exited.description);
  if (agent.failures == kMaxFailuresInARow ||
      (WIFEXITED(exited.status) && WEXITSTATUS(exited.status) == kBadInputStatus)) {
    throw std::runtime_error(message + ", and cannot run");
  }
  log_line(message + "; starting it again");
  agent.restart_at = link_now + kBackoffPerFailure * agent.failures;
}

}  // namespace takt
