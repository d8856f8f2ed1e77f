#pragma once

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <functional>
#include <memory>

#include "cli/commands.h"

namespace takt::cli {

/// What the command line asks for, once it is parsed. It returns the exit status.
using Action = std::function<int()>;

/// Makes `command` set `action` to a call of `run`. Returns the arguments for its options to fill
/// in, which live as long as `command`.
template <typename Arguments>
Arguments& attach(CLI::App& command, Action& action, int (*run)(const Arguments&)) {
  const auto arguments = std::make_shared<Arguments>();
  command.callback(
      [&action, arguments, run] { action = [arguments, run] { return run(*arguments); }; });
  return *arguments;
}

/// A check for an option that names a file.
inline std::string not_empty(const std::string& path) {
  return path.empty() ? "the name is empty" : "";
}

/// Adds the options of every command that talks to a running shop.
void add_desk_options(CLI::App& command, ConnectionArguments& arguments);
void add_sheet_options(CLI::App& command, SheetArguments& arguments);

/// Adds `journal` and its subcommands.
void add_journal_commands(CLI::App& app, Action& action);
/// Adds `backup` and `restore`.
void add_backup_commands(CLI::App& app, Action& action);
/// Adds `order` and its subcommands.
void add_order_commands(CLI::App& app, Action& action);
/// Adds `report` and `snapshot`.
void add_record_commands(CLI::App& app, Action& action);
/// Adds the subcommands that take a scenario FILE.
void add_scenario_commands(CLI::App& app, Action& action);
/// Adds `import`, and the subcommands that take part in a running shop.
void add_shop_commands(CLI::App& app, Action& action);
/// Adds `user` and its subcommands.
void add_user_commands(CLI::App& app, Action& action);

}  // namespace takt::cli
