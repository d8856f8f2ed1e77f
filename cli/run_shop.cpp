#include "cli/run_shop.h"

#include <iostream>
#include <system_error>
#include <utility>

#include "cli/commands.h"
#include "cli/given_files.h"
#include "cli/progress_line.h"
#include "cli/trace_option.h"
#include "formats/text_file.h"
#include "report/comparison.h"
#include "report/outputs.h"
#include "report/summary_text.h"
#include "study/plain_rules.h"
#include "study/scenario_goals.h"

namespace takt::cli {
namespace {

/// A run that has ended keeps its results, even if its trace cannot be finished.
HostResult run_with_progress(const Host& host, const Scenario& scenario, bool record,
                             Tracer* tracer) {
  ProgressLine line;
  const auto show = [&](const RunProgress& progress) { line.show(progress, scenario.unit); };
  HostResult result = host(scenario, {.record = record, .on_progress = show}, tracer);
  try {
    if (tracer != nullptr && !result.trace_failure) tracer->finish(result.run.record.schedule);
  } catch (const std::system_error&) {
    result.trace_failure = std::current_exception();
  }
  return result;
}

std::vector<Baseline> run_baselines(const RunArguments& arguments, const Scenario& scenario) {
  const ScenarioArguments& given = arguments.scenario;
  std::vector<Baseline> baselines;
  if (arguments.best_plain) {
    const ScenarioGoals goals(scenario, read_file(given.file), given.file, given.overrides);
    baselines.push_back(best_plain_rule(scenario, goals.ranking(), given.threads));
  }
  if (arguments.baseline) baselines.push_back(baseline_of(scenario));
  return baselines;
}

}  // namespace

Host virtual_clock(BackendFactory make_backend) {
  return [make_backend = std::move(make_backend)](const Scenario& scenario, RunOptions options,
                                                  Tracer* tracer) {
    options.make_backend = make_backend;
    return HostResult{tracer != nullptr ? simulate(scenario, options, *tracer)
                                        : simulate(scenario, options)};
  };
}

void publish(const std::string& out, bool json, const Scenario& scenario, const RunResult& result,
             const TraceStatistics* trace) {
  if (!out.empty())
    write_outputs(out, scenario, result.summary, result.record,
                  trace != nullptr ? trace->json() : Json());
  print(json ? summary_json(scenario, result.summary).document()
             : summary_table(scenario, result.summary));
  if (!json && trace != nullptr) print("\n" + trace->table());
  if (json && !result.summary.overload.empty())
    std::cerr << "takt: the shop is overloaded. " << result.summary.overload << '\n';
}

void print_report_path(const std::string& out, bool json) {
  if (!out.empty() && !json)
    std::cerr << "\nThe report is " << out << (out.ends_with('/') ? "" : "/") << "report.html\n";
}

int run_shop(const RunArguments& arguments, const Host& host) {
  const Scenario scenario = open_to_run(arguments);
  const bool writes = !arguments.out.empty();
  if (writes) check_output_directory(arguments.out);
  const std::unique_ptr<Tracer> tracer = open_trace(arguments, scenario);

  const auto [result, trace_failure] = run_with_progress(host, scenario, writes, tracer.get());
  publish(arguments.out, arguments.scenario.json, scenario, result,
          tracer && !trace_failure ? &tracer->statistics() : nullptr);
  if (trace_failure) std::rethrow_exception(trace_failure);
  if (const std::vector<Baseline> baselines = run_baselines(arguments, scenario);
      !baselines.empty())
    print("\n" + comparison_table(scenario, result.summary, baselines));
  print_report_path(arguments.out, arguments.scenario.json);
  return kDone;
}

}  // namespace takt::cli
