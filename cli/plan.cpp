#include <fmt/core.h>

#include <atomic>
#include <csignal>

#include "cli/commands.h"
#include "cli/given_files.h"
#include "cli/progress_line.h"
#include "cli/run_shop.h"
#include "report/outputs.h"
#include "study/plan/plan_scenario.h"

namespace takt::cli {
namespace {

std::atomic<bool>& is_interrupted() {
  static std::atomic<bool> flag = false;
  return flag;
}

/// A second signal ends the program.
void stop_search_on_signals() {
  struct sigaction action{};
  action.sa_handler = [](int) { is_interrupted() = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int number : {SIGINT, SIGTERM}) sigaction(number, &action, nullptr);
}

RunResult plan_with_progress(const Scenario& scenario, PlanOptions options) {
  ProgressLine line;
  options.params.should_stop = [] { return is_interrupted().load(); };
  options.on_progress = [&](double value) {
    const std::string_view objective = name_of(options.objective);
    line.show_text(fmt::format("the best {} so far is {}", measure_words(objective),
                               value_text(objective, value, scenario)));
  };
  stop_search_on_signals();
  return plan_scenario(scenario, options);
}

}  // namespace

int plan(const PlanArguments& arguments) {
  PlanOptions options = arguments.options;
  options.threads = arguments.scenario.threads;
  method_of(options);  // Bad options are refused before a long file is read.

  Scenario scenario = open_given(arguments.scenario);
  if (!arguments.out.empty()) check_output_directory(arguments.out);
  print_notes(prepare_for_planning(scenario, options));
  publish(arguments.out, arguments.scenario.json, scenario, plan_with_progress(scenario, options));
  print_report_path(arguments.out, arguments.scenario.json);
  return kDone;
}

}  // namespace takt::cli
