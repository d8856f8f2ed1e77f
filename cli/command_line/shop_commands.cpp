#include <algorithm>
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
  command.add_option("--parent", arguments.parent, "End when this parent process does")
      ->type_name("PID")
      ->check(CLI::Range(1, INT_MAX).description(""));
}

void add_sheet_options(CLI::App& command, SheetArguments& arguments) {
  command
      .add_option("--column", arguments.columns,
                  "A column that has no usual heading, as due=Deadline")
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
  command.add_option("--sheet", arguments.sheet, "Which sheet of a workbook to read")
      ->type_name("NAME");
}

void add_import_command(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("import", "Print a scenario made from a production log");
  ImportArguments& arguments = attach(command, action, import_log);
  command
      .add_option("LOG", arguments.file, "A CSV file or workbook, a row for each stretch of work")
      ->required();
  add_sheet_options(command, arguments.sheet);
  command
      .add_option("--time-zone", arguments.time_zone,
                  "The time zone of its dates, as Europe/Berlin")
      ->type_name("ZONE");
  command.add_flag("--keep-machines", arguments.keep_machines,
                   "Keep each operation on the machine that did it");
  command.footer("Keys for --column: order, activity, machine, start, end, product, quantity, due");
}

void add_order_terms(CLI::App& command, OrderArguments& arguments) {
  AddOrder& order = arguments.order;
  command.add_option("ID", order.id, "The same id twice is one order. Or an order list");
  command.add_option("PRODUCT", order.product, "One of the scenario's products");
  command.add_option("--file", arguments.file, "Add each order of a CSV file or workbook")
      ->type_name("LIST")
      ->excludes("ID");
  add_sheet_options(command, arguments.sheet);
  command.add_option("--due", arguments.due, "A shop time or a date")->type_name("TIME");
  command.add_option("--due-in", arguments.due_in, "From now, as 90 or 2h")
      ->type_name("TIME")
      ->excludes("--due");
  // CLI11 would read 010 as 8.
  const auto store_quantity = [&order](const std::string& text) {
    order.terms.quantity = read_integer(option_value("--quantity", text), 1);
  };
  command
      .add_option_function<std::string>("--quantity", store_quantity,
                                        "It multiplies processing times")
      ->type_name("N");
  for (const CostField& cost : kCostFields) {
    std::string option = "--" + std::string(cost.key);
    std::ranges::replace(option, '_', '-');
    command.add_option(option, order.terms.*cost.value, std::string(cost.help))
        ->type_name("N")
        ->capture_default_str();
  }
}

void add_order_commands(CLI::App& app, Action& action) {
  CLI::App& order =
      *app.add_subcommand("order", "Add, cancel or list the orders of a running shop");
  order.require_subcommand(1);
  const auto add = [&](const char* name, const char* help, int (*run)(const OrderArguments&),
                       void (*add_options)(CLI::App&, OrderArguments&)) {
    CLI::App& command = *order.add_subcommand(name, help);
    OrderArguments& arguments = attach(command, action, run);
    add_options(command, arguments);
    add_desk_options(command, arguments.desk);
  };
  add("add", "Place an order or a list of them, and print the promised dates", order_add,
      add_order_terms);
  add("cancel", "Withdraw an order; running operations finish", order_cancel,
      [](CLI::App& command, OrderArguments& arguments) {
        command.add_option("ID", arguments.order.id, "The order")->required();
      });
  add("list", "List the orders", order_list, [](CLI::App& command, OrderArguments& arguments) {
    command.add_option("ID", arguments.order.id, "Only this one");
    command.add_flag("--open", arguments.open_only, "Only those that have not closed");
  });
  add("decide", "Say what became of a job that failed, or is in doubt", order_decide,
      [](CLI::App& command, OrderArguments& arguments) {
        command.add_option("ID", arguments.order.id, "The order")->required();
        command.add_option("VERDICT", arguments.verdict, "unstarted, retry, done or scrap")
            ->required();
        command
            .add_option("--operation", arguments.operation, "Which job, if several of them wait")
            ->type_name("NAME");
      });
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

}  // namespace

void add_desk_options(CLI::App& command, ConnectionArguments& arguments) {
  command.add_option("--state", arguments.state, "The shop's state directory")
      ->type_name("DIR")
      ->envname("TAKT_STATE")
      ->capture_default_str();
  command.add_option("--timeout", arguments.timeout, "How long to wait for an answer")
      ->type_name("TIME")
      ->capture_default_str();
  command.add_flag("--json", arguments.json, "Print the answer as JSON");
}

void add_shop_commands(CLI::App& app, Action& action) {
  add_import_command(app, action);
  add_agent_command(app, action);
  add_order_commands(app, action);
  add_controller_commands(app, action);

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
