#include <filesystem>

#include "cli/commands.h"
#include "sim/processes/process_crew.h"

namespace takt::cli {

int run(const RunArguments& arguments) {
  return run_shop(arguments, recruit_processes(std::filesystem::read_symlink("/proc/self/exe")));
}

}  // namespace takt::cli
