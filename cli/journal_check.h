#pragma once

#include <string>
#include <vector>

#include "cli/commands.h"

// `takt journal check` and `takt journal salvage`. They follow the rules in commands.h.
namespace takt::cli {

struct JournalCheckArguments {
  std::vector<std::string> agents;  ///< If it is empty, all that have a folder here.
  std::string state = kDeployedState;
  bool json = false;
};

int journal_check(const JournalCheckArguments& arguments);
int journal_salvage(const JournalCheckArguments& arguments);

}  // namespace takt::cli
