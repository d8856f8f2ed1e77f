#pragma once

#include <sys/types.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "shop/check.h"

namespace takt {

/// Starts and owns child processes, which are numbered from 0 in the order of their starts. The
/// destructor kills them, and waits until they are gone. One thread at a time may use it.
class ChildProcesses {
 public:
  struct Exit {
    std::size_t child = 0;
    /// For a message, such as "exited with status 1" or "was killed by SIGKILL".
    std::string description;
    int status = 0;  ///< The status that `waitpid` gave.
  };

  /// The children's process group. If they share ours, they also receive the terminal's Ctrl-C.
  enum class Group : std::uint8_t { shared, separate };

  explicit ChildProcesses(Group group = Group::shared);
  ChildProcesses(const ChildProcesses&) = delete;
  ChildProcesses& operator=(const ChildProcesses&) = delete;
  ~ChildProcesses();

  /// Starts a child. `command` begins with the program's path. The child shares only standard error
  /// with this process. It throws `std::system_error` if the child cannot be started.
  void start(const std::vector<std::string>& command) { pids_.push_back(spawn(command)); }
  /// Starts a new process under the number of a child that `reap_one` has returned.
  void restart(std::size_t child, const std::vector<std::string>& command) {
    TAKT_CHECK(pids_.at(child) == 0, "a child is reaped before it is restarted");
    pids_.at(child) = spawn(command);
  }
  /// Sends a signal to a child. Returns false if the child has been reaped, or the call fails.
  bool signal(std::size_t child, int number) const;

  /// Reaps one child that has ended, and returns how it ended. It does not wait: the result is
  /// empty if no child has ended. Each exit is returned once.
  std::optional<Exit> reap_one();

  /// Returns 0 once the child is reaped.
  pid_t pid(std::size_t child) const { return pids_.at(child); }

 private:
  pid_t spawn(const std::vector<std::string>& command) const;

  Group group_;
  /// A reaped child has 0 here, because the system may give its id to another process.
  std::vector<pid_t> pids_;
};

/// Raises this process's limit on open files, if necessary, so that `count` more can be opened. If
/// that is not allowed, it throws `std::runtime_error` with advice for the user.
void reserve_descriptors(std::size_t count);

}  // namespace takt
