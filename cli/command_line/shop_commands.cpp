#include <climits>

#include "cli/command_line/options.h"

namespace takt::cli {
namespace {

void add_agent_command(CLI::App& app, Action& action) {
  CLI::App& command =
      *app.add_subcommand("agent", "Run one agent of a shop, as run and deploy start them");
  AgentArguments& arguments = attach(command, action, agent);
  command
      .add_option("NAME", arguments.name,
                  "coordinator, stage/NAME, machine/NAME; or controller/NAME, its driver")
      ->required();
  CLI::Option* state =
      command
          .add_option("--state", arguments.state, "On the wall clock: the shop's state directory")
          ->type_name("DIR")
          ->capture_default_str();
  command.add_flag("--fresh", arguments.fresh, "Start a fenced machine that has lost its journal");
  command
      .add_option("--simulator", arguments.simulator,
                  "On the virtual clock: the simulator's ZeroMQ endpoint")
      ->type_name("ENDPOINT")
      ->excludes(state)
      ->excludes("--fresh");
  // It is hidden, because only `takt run --trace` can read such a log.
  command.add_option("--trace-log", arguments.trace_log)->group("")->excludes("--simulator");
  command.add_option("--parent", arguments.parent, "End when this parent process does")
      ->type_name("PID")
      ->check(CLI::Range(1, INT_MAX).description(""));
}

void add_import_command(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("import", "Print a scenario made from a production log");
  ImportArguments& arguments = attach(command, action, import_log);
  command.add_option("LOG", arguments.file, "A CSV file, a workbook or an XES file")->required();
  add_sheet_options(command, arguments.sheet);
  command
      .add_option("--time-zone", arguments.time_zone,
                  "The time zone of its dates, as Europe/Berlin")
      ->type_name("ZONE");
  command.add_flag("--keep-machines", arguments.keep_machines,
                   "Keep each operation on the machine that did it");
  command
      .add_option("--duration-unit", arguments.sheet.duration_unit,
                  "second, minute, hour or day, if the heading does not say")
      ->type_name("UNIT");
  command
      .add_option("--shifts", arguments.shifts,
                  "Shifts in place of the inferred ones, as 'mon-fri 06:00-22:00', or none")
      ->type_name("[MACHINE=]SHIFT")
      ->allow_extra_args(false);
  command.add_flag("--no-waits", arguments.no_waits,
                   "Infer no waits between stages, and no setups");
  command
      .add_option("--out", arguments.out, "Also write the scenario and the tables of its fit here")
      ->type_name("DIR");
  command.add_flag("--json", arguments.json, "Print the scenario and its fit as JSON");
  std::string keys;
  for (const Field field : fields_of(TableKind::log))
    keys += (keys.empty() ? "" : ", ") + std::string(key_of(field, TableKind::log));
  command.footer("Keys for --column: " + keys);
}

void add_controller_commands(CLI::App& app, Action& action) {
  CLI::App& controller = *app.add_subcommand("controller", "Commission a real machine");
  controller.require_subcommand(1);
  CLI::App& command = *controller.add_subcommand(
      "test", "Connect to a machine as its driver would, and name what is wrong");
  ControllerArguments& arguments = attach(command, action, controller_test);
  command.add_option("MACHINE", arguments.machine, "Its name")->required();
  command
      .add_option("--scenario", arguments.scenario,
                  "Take its settings from this file, not from the installed shop")
      ->type_name("FILE")
      ->check(not_empty);
  command.add_flag("--start", arguments.start, "Also send a test job. The machine may move");
  add_desk_options(command, arguments.shop);
}

void add_machine_commands(CLI::App& app, Action& action) {
  CLI::App& machine =
      *app.add_subcommand("machine", "Take a machine of a running shop out of use, or back");
  machine.require_subcommand(1);
  const auto add = [&](const char* name, const char* help, int (*run)(const MachineArguments&)) {
    CLI::App& command = *machine.add_subcommand(name, help);
    MachineArguments& arguments = attach(command, action, run);
    command.add_option("NAME", arguments.machine, "The machine")->required();
    if (run == machine_maintenance) {
      command.add_option("--from", arguments.from, "Its start: a date or a shop time")
          ->type_name("TIME")
          ->required();
      command.add_option("--to", arguments.to, "Its end. A date alone includes that day")
          ->type_name("TIME")
          ->required();
      command.add_flag("--cancel", arguments.cancel, "Remove each one that overlaps this time");
    }
    add_desk_options(command, arguments.desk);
  };
  add("drain", "Let it finish its running job, and give it no other", machine_drain);
  add("resume", "End a drain, or a maintenance that has begun", machine_resume);
  add("maintenance", "Plan a time in which it starts no job", machine_maintenance);
}

void add_history_command(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("history", "List what has happened in a running shop");
  HistoryArguments& arguments = attach(command, action, history);
  command.add_option("--since", arguments.since, "Only the events after this number")
      ->type_name("N");
  command.add_option("--order", arguments.order, "Only the events of this order")->type_name("ID");
  command.add_option("--from", arguments.from, "Only from this date or shop time")
      ->type_name("TIME");
  command.add_option("--to", arguments.to, "Only before this time. A date alone includes that day")
      ->type_name("TIME");
  command
      .add_flag("--follow", arguments.follow,
                "Keep printing new events; with --json, one object per line")
      ->excludes("--to");
  add_desk_options(command, arguments.desk);
}

void add_recover_command(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand(
      "recover", "Bring back a running agent whose journal is lost, old or damaged");
  RecoverArguments& arguments = attach(command, action, recover);
  command.add_option("AGENT", arguments.request.agent, "coordinator, stage/NAME or machine/NAME")
      ->required();
  command
      .add_option("--without", arguments.request.without,
                  "A silent machine to leave out and fence. Repeat for each")
      ->type_name("MACHINE");
  add_desk_options(command, arguments.desk);
}

}  // namespace

void add_desk_options(CLI::App& command, ConnectionArguments& arguments) {
  command.add_option("--state", arguments.state, "The shop's state directory")
      ->type_name("DIR")
      ->envname("TAKT_STATE")
      ->capture_default_str();
  command.add_option("--timeout", arguments.timeout, "How long to wait for an answer")
      ->type_name("TIME")
      ->capture_default_str();
  command
      .add_option("--user", arguments.user, "Who asks, for the history [default: your login name]")
      ->type_name("NAME")
      ->envname("TAKT_USER");
  command.add_flag("--json", arguments.json, "Print the answer as JSON");
}

void add_sheet_options(CLI::App& command, SheetArguments& arguments) {
  command
      .add_option("--column", arguments.columns,
                  "The column for a key, as due=Deadline, or due=none")
      ->type_name("KEY=HEADING")
      ->allow_extra_args(false);
  command
      .add_option("--date-order", arguments.date_order,
                  "day-first or month-first, if no date shows it")
      ->type_name("ORDER");
  command.add_option("--decimal", arguments.decimal, "point or comma, if no number shows it")
      ->type_name("MARK");
  command.add_option("--encoding", arguments.encoding, "A code page, as windows-1251")
      ->type_name("NAME");
  command
      .add_option("--hidden-rows", arguments.hidden_rows, "keep or skip a workbook's hidden rows")
      ->type_name("CHOICE");
  command
      .add_option("--status", arguments.statuses,
                  "What a status word means, as Parked=closed or Draft=open")
      ->type_name("WORD=STATE")
      ->allow_extra_args(false);
  command.add_option("--sheet", arguments.sheet, "Which sheet of a workbook to read")
      ->type_name("NAME");
}

void add_shop_commands(CLI::App& app, Action& action) {
  add_import_command(app, action);
  add_agent_command(app, action);
  add_order_commands(app, action);
  add_machine_commands(app, action);
  add_history_command(app, action);
  add_controller_commands(app, action);
  add_recover_command(app, action);

  CLI::App& status_command =
      *app.add_subcommand("status", "Show the agents and orders of a running shop");
  add_desk_options(status_command, attach(status_command, action, status));

  CLI::App& command = *app.add_subcommand("fence", "Take a silent machine's jobs from it");
  FenceArguments& arguments = attach(command, action, fence);
  command.add_option("MACHINE", arguments.machine, "Its name")->required();
  command.add_flag("--force", arguments.force, "Even if it is not silent");
  add_desk_options(command, arguments.desk);
}

}  // namespace takt::cli
