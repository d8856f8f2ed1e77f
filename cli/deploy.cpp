#include "cli/commands.h"
#include "cli/given_files.h"
#include "launch/deploy/deployment.h"
#include "report/outputs.h"

namespace takt::cli {

int deploy(const DeployArguments& arguments) {
  const Scenario scenario = open_given(arguments.scenario);
  if (!arguments.dry_run) check_output_directory(arguments.out);
  const Deployment deployment = deploy_shop(
      scenario, {.directory = arguments.out,
                 .program = arguments.program.empty() ? own_program() : arguments.program,
                 .rotate_keys = arguments.rotate_keys,
                 .dry_run = arguments.dry_run});
  print_notes(deployment.notes);
  print(arguments.scenario.json ? deployment.json() : deployment.text(arguments.out));
  return kDone;
}

}  // namespace takt::cli
