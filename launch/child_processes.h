#pragma once

#include <sys/types.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace takt {

/// Child processes, numbered from 0 as they start. Destroying this kills them, and waits until they
/// are gone.
class ChildProcesses {
 public:
  struct Exit {
    std::size_t child = 0;
    std::string description;  ///< "exited with status 1", "was killed by SIGKILL"
    int status = 0;           ///< as `waitpid` gives it
  };

  /// Whether they get the terminal's Ctrl-C too.
  enum class Group : std::uint8_t { shared, separate };

  explicit ChildProcesses(Group group = Group::shared);
  ChildProcesses(const ChildProcesses&) = delete;
  ChildProcesses& operator=(const ChildProcesses&) = delete;
  ~ChildProcesses();

  /// `command` begins with the program's path. The child shares only standard error with this
  /// process. It throws `std::system_error`.
  void start(const std::vector<std::string>& command) { pids_.push_back(spawn(command)); }
  /// Under the number of one that has ended.
  void restart(std::size_t child, const std::vector<std::string>& command) {
    pids_.at(child) = spawn(command);
  }
  /// False if it has ended.
  bool signal(std::size_t child, int number) const;

  /// A child that has ended since the last call, if there is one.
  std::optional<Exit> reap_one();

  pid_t pid(std::size_t child) const { return pids_.at(child); }

 private:
  pid_t spawn(const std::vector<std::string>& command) const;

  Group group_;
  std::vector<pid_t> pids_;  ///< 0 once it is reaped, since the number may then be another's
};

/// Makes room for `count` more open descriptors, or throws `std::runtime_error` with the remedy.
void reserve_descriptors(std::size_t count);

}  // namespace takt
