#pragma once

#include <string>

namespace takt::cli {

/// Every rule and generator, from their own tables.
std::string rules_help();

/// For `plan`.
std::string methods_help();

/// The kinds of controller, for `deploy`.
std::string controllers_help();

/// The kinds of fault, for `chaos`.
std::string faults_help();

}  // namespace takt::cli
