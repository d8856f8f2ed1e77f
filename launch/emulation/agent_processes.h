#pragma once

#include <string>
#include <vector>

#include "launch/child_processes.h"
#include "node/storage/state_directory.h"

namespace takt {

/// Keeps a process running for each agent of a shop on the wall clock. They end with this, or with
/// this process.
class AgentProcesses {
 public:
  AgentProcesses(std::string program, const StateDirectory& state, std::vector<std::string> names);

  /// Restarts any that has died. It throws `std::runtime_error` for one that cannot run.
  void supervise(Time link_now);

  std::size_t size() const { return agents_.size(); }
  /// Kills one, unlogged, and leaves it dead until then. False if it is dead already.
  bool kill(std::size_t agent, Time restart_at);
  bool signal(std::size_t agent, int number) const { return children_.signal(agent, number); }
  bool is_alive(std::size_t agent) const { return agents_.at(agent).restart_at == kNever; }

 private:
  struct AgentProcess {
    std::string name;
    Time started;
    Time restart_at = kNever;
    int failures = 0;  ///< in a row, each soon after a start
  };

  std::vector<std::string> command(const AgentProcess& agent) const;
  static void handle_exit(AgentProcess& agent, const ChildProcesses::Exit& exited, Time link_now);

  std::string program_;
  std::string state_;
  std::vector<AgentProcess> agents_;
  ChildProcesses children_{ChildProcesses::Group::separate};
};

}  // namespace takt
