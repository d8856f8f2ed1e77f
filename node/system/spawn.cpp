#include "node/system/spawn.h"

#include <fcntl.h>
#include <spawn.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <system_error>

#include "shop/check.h"

namespace takt {

pid_t spawn_process(std::vector<std::string> command, const std::string& name,
                    const SpawnOptions& options) {
  TAKT_CHECK(!command.empty(), "a command names its program");
  std::vector<char*> arguments(command.size() + 1);
  std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  if (options.input_and_output) {
    posix_spawn_file_actions_adddup2(&files, *options.input_and_output, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&files, *options.input_and_output, STDOUT_FILENO);
  } else {
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  }
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
  if (options.directory) posix_spawn_file_actions_addchdir_np(&files, options.directory->c_str());

  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(
      &attributes, static_cast<short>((options.unblocks_signals ? POSIX_SPAWN_SETSIGMASK : 0) |
                                      (options.has_own_group ? POSIX_SPAWN_SETPGROUP : 0)));

  pid_t pid = 0;
  const auto spawn = options.searches_path ? posix_spawnp : posix_spawn;
  const int error = spawn(&pid, arguments[0], &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start " + name);
  return pid;
}

}  // namespace takt
