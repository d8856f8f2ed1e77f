#pragma once

#include <optional>
#include <string>

#include "cli/commands.h"

// The subcommands of `takt user`. They follow the rules in commands.h.
namespace takt::cli {

struct UserArguments {
  ConnectionArguments desk;
  std::string name;
  std::optional<std::string> role;
};

int user_add(const UserArguments& arguments);
int user_remove(const UserArguments& arguments);
int user_list(const UserArguments& arguments);

}  // namespace takt::cli
