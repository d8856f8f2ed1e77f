#include <iostream>
#include <utility>

#include "cli/commands.h"
#include "cli/given_files.h"
#include "cli/run_shop.h"
#include "launch/emulation/emulation.h"
#include "launch/lockstep/process_backend.h"
#include "node/transport/listen_address.h"

namespace takt::cli {

int run(const RunArguments& arguments) {
  if (!arguments.speed)
    return run_shop(arguments, virtual_clock(process_backend_factory(own_program())));

  EmulationOptions options{
      *arguments.speed, arguments.state,     arguments.no_agents ? "" : own_program(),
      arguments.stay,   arguments.dashboard, arguments.web};
  if (!options.dashboard.empty()) read_listen_address(options.dashboard, {"--dashboard"});
  if (arguments.prepare) {
    prepare_emulation(open_to_run(arguments), options);
    std::cerr << "takt: the shop is ready in " << arguments.state << '\n';
    return kDone;
  }
  bool interrupted = false;
  run_shop(arguments, [&](const Scenario& scenario, RunOptions given, Tracer* tracer) {
    options.on_progress = std::move(given.on_progress);
    options.tracer = tracer;
    EmulationResult result = emulate(scenario, options);
    interrupted = result.interrupted;
    return HostResult{std::move(result.run), result.trace_failure};
  });
  if (!interrupted || arguments.stay) return kDone;
  std::cerr << "takt: the run was interrupted"
            << (arguments.state.empty() ? "\n" : "; the same command resumes it\n");
  return kFailed;
}

}  // namespace takt::cli
