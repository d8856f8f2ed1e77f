#include "launch/child_processes.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <stdexcept>

#include "node/system/spawn.h"

namespace takt {
namespace {

std::string describe(int status) {
  if (WIFEXITED(status)) return fmt::format("exited with status {}", WEXITSTATUS(status));
  const char* name = sigabbrev_np(WTERMSIG(status));
  return name != nullptr ? fmt::format("was killed by SIG{}", name)
                         : fmt::format("was killed by signal {}", WTERMSIG(status));
}

}  // namespace

ChildProcesses::ChildProcesses(Group group) : group_(group) {
  // If SIGCHLD were ignored, the kernel would reap the children, and their status would be lost.
  static_cast<void>(std::signal(SIGCHLD, SIG_DFL));
}

ChildProcesses::~ChildProcesses() {
  std::erase(pids_, 0);
  for (const pid_t pid : pids_) kill(pid, SIGKILL);
  for (const pid_t pid : pids_) {
    while (waitpid(pid, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
}

bool ChildProcesses::signal(std::size_t child, int number) const {
  return pids_.at(child) != 0 && kill(pids_[child], number) == 0;
}

pid_t ChildProcesses::spawn(const std::vector<std::string>& command) const {
  return spawn_process(command, command.front(),
                       {.unblocks_signals = true, .has_own_group = group_ == Group::separate});
}

std::optional<ChildProcesses::Exit> ChildProcesses::reap_one() {
  siginfo_t any{};
  if (waitid(P_ALL, 0, &any, WEXITED | WNOHANG | WNOWAIT) == 0 && any.si_pid == 0)
    return std::nullopt;
  for (std::size_t i = 0; i < pids_.size(); ++i) {
    int status = 0;
    if (pids_[i] == 0 || waitpid(pids_[i], &status, WNOHANG) <= 0) continue;
    pids_[i] = 0;
    return Exit{i, describe(status), status};
  }
  return std::nullopt;
}

void reserve_descriptors(std::size_t count) {
  // A new descriptor takes the lowest free number, and that must be below the limit.
  rlim_t needed = 0;
  for (std::size_t free = 0; free < count; ++needed) {
    if (fcntl(static_cast<int>(needed), F_GETFD) < 0) ++free;
  }
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  if (limit.rlim_cur >= needed) return;
  limit.rlim_cur = needed;
  if (setrlimit(RLIMIT_NOFILE, &limit) != 0) {
    throw std::runtime_error(fmt::format(
        "this shop needs {} open files, and the limit is {}; raise it (ulimit -n), or use takt sim",
        needed, limit.rlim_max));
  }
}

}  // namespace takt
