#pragma once

#include <string>

#include "cli/arguments.h"

// The files that a command line names: the scenario, and this program.

namespace takt::cli {

/// Reads the scenario, and prints what was assumed on standard error. It throws `InputError`.
Scenario open_given(const ScenarioArguments& arguments);

/// Does the same, and keeps the routing rule of the shop in `--state`, if there is one.
Scenario open_to_run(const RunArguments& arguments);

/// Returns the path of this program.
std::string own_program();

}  // namespace takt::cli
