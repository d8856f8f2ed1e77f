#pragma once

#include <string>

// The lists at the end of `--help`. They come from the tables that define the names.

namespace takt::cli {

/// Every rule and generator, for `sim` and `run`.
std::string rules_help();

/// The solvers, for `plan`.
std::string methods_help();

/// The kinds of controller, for `deploy`.
std::string controllers_help();

/// The kinds of fault, for `chaos`.
std::string faults_help();

}  // namespace takt::cli
