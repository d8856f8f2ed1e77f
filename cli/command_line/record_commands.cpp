#include "cli/command_line/options.h"
#include "cli/records.h"

namespace takt::cli {
namespace {

void add_snapshot_command(CLI::App& app, Action& action) {
  CLI::App& command =
      *app.add_subcommand("snapshot", "Print a running shop's open orders as a scenario");
  SnapshotArguments& arguments = attach(command, action, snapshot);
  command.add_flag("--repool", arguments.repool,
                   "Leave the orders in the pool to the scenario's release rule");
  add_desk_options(command, arguments.desk);
}

void add_report_command(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("report", "Report what a running shop really did");
  ReportArguments& arguments = attach(command, action, report);
  command.add_option("--out", arguments.out, "Write the tables and the report here")
      ->type_name("DIR")
      ->check(not_empty);
  command.add_option("--from", arguments.from, "The start of the period: a date or a shop time")
      ->type_name("TIME");
  command.add_option("--to", arguments.to, "Its end, by default now. A date includes that day")
      ->type_name("TIME");
  add_desk_options(command, arguments.desk);
}

}  // namespace

void add_record_commands(CLI::App& app, Action& action) {
  add_report_command(app, action);
  add_snapshot_command(app, action);
}

}  // namespace takt::cli
