#include <iostream>
#include <stdexcept>
#include <utility>

#include "cli/commands.h"
#include "cli/progress_line.h"
#include "report/comparison.h"
#include "report/outputs.h"
#include "report/summary_text.h"
#include "sim/generators/generators.h"
#include "sim/simulation.h"

namespace takt::cli {
namespace {

RunResult simulate_with_progress(const Scenario& scenario, RunOptions options) {
  ProgressLine line(scenario.unit);
  options.on_progress = [&](const RunProgress& progress) { line.show(progress); };
  return simulate(scenario, options);
}

}  // namespace

void print(const std::string& text) {
  if (!(std::cout << text << std::flush))
    throw std::runtime_error("cannot write to standard output");
}

int run_shop(const RunArguments& arguments, Recruit recruit) {
  const Scenario scenario = open_scenario(arguments.scenario.file, arguments.scenario.overrides);
  const bool writes = !arguments.out.empty();
  if (writes) check_output_directory(arguments.out);

  const RunResult result = simulate_with_progress(scenario, {writes, std::move(recruit)});
  if (writes) write_outputs(arguments.out, scenario, result.summary, result.record);

  if (arguments.scenario.json) {
    print(summary_json(scenario, result.summary));
    if (!result.summary.overload.empty()) {
      std::cerr << "takt: the shop is overloaded. " << result.summary.overload << '\n';
    }
  } else {
    print(summary_table(scenario, result.summary));
  }
  if (arguments.baseline) {
    const Summary baseline = simulate_with_progress(first_come_first_served(scenario), {}).summary;
    print("\n" + comparison_table(scenario, result.summary, baseline));
  }
  if (writes && !arguments.scenario.json) {
    std::cerr << "\nThe report is " << arguments.out << (arguments.out.ends_with('/') ? "" : "/")
              << "report.html\n";
  }
  return kDone;
}

}  // namespace takt::cli
