#include "cli/backup.h"
#include "cli/command_line/options.h"

namespace takt::cli {
namespace {

void add_backup_options(CLI::App& command, BackupArguments& arguments) {
  command.add_option("--state", arguments.state, "This computer's state directory")
      ->type_name("DIR")
      ->envname("TAKT_STATE")
      ->check(not_empty)
      ->capture_default_str();
  command.add_flag("--json", arguments.json, "Print the result as JSON");
}

void add_backup_command(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand(
      "backup", "Copy this computer's keys, settings and journals, while its agents work on");
  BackupArguments& arguments = attach(command, action, backup);
  command.add_option("--out", arguments.file, "The zip file to write or replace")
      ->type_name("FILE")
      ->check(not_empty)
      ->required();
  add_backup_options(command, arguments);
}

void add_restore_command(CLI::App& app, Action& action) {
  CLI::App& command =
      *app.add_subcommand("restore", "Put a backup in place, ready for takt recover");
  BackupArguments& arguments = attach(command, action, restore);
  command.add_option("FILE", arguments.file, "What takt backup wrote")
      ->check(not_empty)
      ->required();
  command.add_flag("--replace", arguments.replace,
                   "Move what the state directory contains into a folder of its own");
  command.add_flag("--no-work-since", arguments.no_work_since,
                   "State that nothing ran after the backup, so that no recovery is needed");
  add_backup_options(command, arguments);
}

}  // namespace

void add_backup_commands(CLI::App& app, Action& action) {
  add_backup_command(app, action);
  add_restore_command(app, action);
}

}  // namespace takt::cli
