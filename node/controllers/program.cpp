#include "node/controllers/program_link.h"

namespace takt::controllers {

DeviceConfig program(KindInput& input) {
  for (const Parameter& parameter : input.parameters.spec().parameters)
    input.parameters.find(parameter.key);
  const auto connect = [settings = ProgramSettings{{input.text("command")}, first_line_for(input)}](
                           const LinkContext& context) {
    if (context.driver == LinkContext::Driver::running) {
      throw LinkError("program",
                      "the driver is running the program, and a second copy could disturb it; "
                      "stop the driver first");
    }
    return run_program(settings, context);
  };
  return {Connector{connect, kFirstProgramReportTimeout}};
}

}  // namespace takt::controllers
