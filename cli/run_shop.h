#pragma once

#include <exception>
#include <functional>
#include <string>

#include "cli/arguments.h"
#include "sim/traced_simulation.h"

// What the subcommands that produce a run share. They throw as commands.h describes.

namespace takt::cli {

struct HostResult {
  RunResult run;
  std::exception_ptr trace_failure;  ///< As in `EmulationResult`.
};

/// Runs a shop. It follows `record` and `on_progress` of the options. The tracer may be null.
using Host = std::function<HostResult(const Scenario&, RunOptions, Tracer*)>;
Host virtual_clock(BackendFactory make_backend);

/// Carries out `sim` or `run` on the given host, and returns the exit status.
int run_shop(const RunArguments& arguments, const Host& host);

/// Writes the outputs to `out`, unless that is empty, and prints the summary. `trace` may be null.
void publish(const std::string& out, bool json, const Scenario& scenario, const RunResult& result,
             const TraceStatistics* trace = nullptr);

/// Prints on standard error where the report is, unless there is none or the output is JSON.
void print_report_path(const std::string& out, bool json);

}  // namespace takt::cli
