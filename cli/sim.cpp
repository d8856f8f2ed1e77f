#include "cli/commands.h"
#include "cli/run_shop.h"

namespace takt::cli {

int sim(const RunArguments& arguments) {
  return run_shop(arguments, virtual_clock(make_in_process_backend));
}

}  // namespace takt::cli
