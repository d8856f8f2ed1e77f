#include <filesystem>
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

RunResult run_with_progress(const Host& host, const Scenario& scenario, bool record) {
  ProgressLine line;
  return host(scenario, record,
              [&](const RunProgress& progress) { line.show(progress, scenario.unit); });
}

}  // namespace

void print(const std::string& text) {
  if (!(std::cout << text << std::flush))
    throw std::runtime_error("cannot write to standard output");
}

std::string own_program() {
  return std::filesystem::read_symlink("/proc/self/exe");
}

Host virtual_clock(Recruit recruit) {
  return [recruit = std::move(recruit)](const Scenario& scenario, bool record, auto on_progress) {
    return simulate(scenario, {record, recruit, std::move(on_progress)});
  };
}

int run_shop(const RunArguments& arguments, const Host& host) {
  const Scenario scenario = open_scenario(arguments.scenario.file, arguments.scenario.overrides);
  const bool writes = !arguments.out.empty();
  if (writes) check_output_directory(arguments.out);

  const RunResult result = run_with_progress(host, scenario, writes);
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
    const Summary baseline = run_with_progress(virtual_clock(recruit_in_process),
                                               first_come_first_served(scenario), false)
                                 .summary;
    print("\n" + comparison_table(scenario, result.summary, baseline));
  }
  if (writes && !arguments.scenario.json) {
    std::cerr << "\nThe report is " << arguments.out << (arguments.out.ends_with('/') ? "" : "/")
              << "report.html\n";
  }
  return kDone;
}

}  // namespace takt::cli
