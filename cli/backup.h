#pragma once

#include <string>

#include "cli/arguments.h"

// The subcommands that copy a computer's state directory, and put it back. They behave as
// commands.h describes.
namespace takt::cli {

struct BackupArguments {
  std::string file;
  std::string state = kDeployedState;
  bool json = false;
  // These are only for a restore.
  bool replace = false;
  bool no_work_since = false;
};

int backup(const BackupArguments& arguments);
int restore(const BackupArguments& arguments);

}  // namespace takt::cli
