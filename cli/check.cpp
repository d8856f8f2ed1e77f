#include "cli/commands.h"
#include "sim/generators/generators.h"

namespace takt::cli {

int check(const CheckArguments& arguments) {
  print(open_scenario(arguments.scenario.file, arguments.scenario.overrides).name + " is valid\n");
  return kDone;
}

}  // namespace takt::cli
