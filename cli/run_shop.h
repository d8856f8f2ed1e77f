#pragma once

#include <functional>
#include <string>

#include "cli/arguments.h"
#include "sim/simulation.h"

// What the subcommands that produce a run share. They throw as commands.h describes.

namespace takt::cli {

/// Runs a shop, and keeps every row if `record` is true.
using Host =
    std::function<RunResult(const Scenario&, bool record, std::function<void(const RunProgress&)>)>;
Host virtual_clock(BackendFactory make_backend);

/// Carries out `sim` or `run` on the given host, and returns the exit status.
int run_shop(const RunArguments& arguments, const Host& host);

/// Writes the outputs to `out`, unless that is empty, and prints the summary.
void publish(const std::string& out, bool json, const Scenario& scenario, const RunResult& result);

/// Prints on standard error where the report is, unless there is none or the output is JSON.
void print_report_path(const std::string& out, bool json);

}  // namespace takt::cli
