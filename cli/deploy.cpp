#include "cli/commands.h"
#include "cli/given_files.h"
#include "launch/deploy/deployment.h"
#include "report/outputs.h"

namespace takt::cli {

int deploy(const DeployArguments& arguments) {
  const Scenario scenario = open_given(arguments.scenario);
  check_output_directory(arguments.out);
  const Deployment deployment = deploy_shop(
      scenario, arguments.out, arguments.program.empty() ? own_program() : arguments.program,
      arguments.rotate_keys);
  print_notes(deployment.notes);
  print(arguments.scenario.json ? deployment.json() : deployment.text(arguments.out));
  return kDone;
}

}  // namespace takt::cli
