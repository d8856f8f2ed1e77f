#include "cli/commands.h"

namespace takt::cli {

int sim(const RunArguments& arguments) {
  return run_shop(arguments, virtual_clock(recruit_in_process));
}

}  // namespace takt::cli
