#pragma once

#include <string>
#include <vector>

#include "launch/child_processes.h"
#include "launch/emulation/trace_logs.h"
#include "node/storage/state_directory.h"

namespace takt {

/// Runs one process per agent of an emulation, and restarts those that die. The processes end when
/// this object is destroyed, or when this process dies. An agent is identified by its index in
/// `names`. One thread at a time may use it.
class AgentProcesses {
 public:
  /// Starts all the processes. `program` is the path of `takt`. It throws `std::system_error` if
  /// one cannot be started. Any `trace_logs` must outlive it.
  AgentProcesses(std::string program, const StateDirectory& state, std::vector<std::string> names,
                 const TraceLogs* trace_logs);

  AgentProcesses(const AgentProcesses&) = delete;
  AgentProcesses& operator=(const AgentProcesses&) = delete;
  /// Calls `stop`, and then kills any agent that is left.
  ~AgentProcesses() { stop(); }

  /// Tells the agents to end, and gives them a moment to close their journals.
  void stop();

  /// Reaps the agents that have died, and restarts those whose time has come. Call it regularly. It
  /// throws `std::runtime_error` if an agent keeps failing soon after its start, or exits with the
  /// status for bad input.
  void supervise(Time link_now);

  std::size_t size() const { return agents_.size(); }
  /// Kills an agent without logging it, and keeps it down until the link time `restart_at`. Returns
  /// false if it is already dead.
  bool kill(std::size_t agent, Time restart_at);
  bool signal(std::size_t agent, int number) const { return children_.signal(agent, number); }
  /// False from a `kill`, or from when `supervise` finds the agent dead, until its restart.
  bool is_alive(std::size_t agent) const { return agents_.at(agent).restart_at == kNever; }

 private:
  struct AgentProcess {
    std::string name;
    Time started;
    Time restart_at = kNever;
    /// How many runs in a row have failed soon after their start.
    int failures = 0;
  };

  std::vector<std::string> command(std::size_t agent) const;
  static void handle_exit(AgentProcess& agent, const ChildProcesses::Exit& exited, Time link_now);

  std::string program_;
  std::string state_;
  const TraceLogs* trace_logs_;
  std::vector<AgentProcess> agents_;
  ChildProcesses children_{ChildProcesses::Group::separate};
};

}  // namespace takt
