#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace takt {

/// How `spawn_process` sets up a child process.
struct SpawnOptions {
  /// The descriptor that becomes the child's standard input and output. The caller still owns it.
  /// Without one, both are /dev/null.
  std::optional<int> input_and_output;
  /// The child's working directory, if it is not that of this process.
  std::optional<std::filesystem::path> directory;
  /// Whether a program whose name has no slash is looked for in PATH.
  bool searches_path = false;
  /// Whether the child starts with no signal blocked. Otherwise it has the calling thread's mask.
  bool unblocks_signals = false;
  /// Whether the child leads a new process group, which the terminal's Ctrl-C does not reach.
  bool has_own_group = false;
};

/// Starts `command`, whose first word is the program, and returns the child's process id. The child
/// inherits the environment and standard error, and no other descriptor. The caller must reap it.
///
/// Any thread may call it. If the program cannot start, it throws a `std::system_error` whose text
/// begins with "cannot start " and `name`.
pid_t spawn_process(std::vector<std::string> command, const std::string& name,
                    const SpawnOptions& options);

}  // namespace takt
