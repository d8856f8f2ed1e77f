#pragma once

#include <string>

namespace takt::cli {

/// Every rule and generator, from their own tables.
std::string rules_help();

}  // namespace takt::cli
