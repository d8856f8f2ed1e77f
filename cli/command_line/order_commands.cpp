#include <fmt/core.h>

#include <algorithm>

#include "cli/command_line/options.h"

namespace takt::cli {
namespace {

void add_order_id(CLI::App& command, OrderArguments& arguments) {
  command.add_option("ID", arguments.id, "The order")->required();
}

/// Adds the options that `add`, `quote` and `amend` share.
void add_order_terms(CLI::App& command, OrderArguments& arguments, bool has_defaults) {
  command.add_option("--due", arguments.due, "A shop time or a date")->type_name("TIME");
  command.add_option("--due-in", arguments.due_in, "From now, as 90 or 2h")
      ->type_name("TIME")
      ->excludes("--due");
  // It stays text here, because CLI11 would read 010 as 8.
  command.add_option("--quantity", arguments.quantity, "It multiplies processing times")
      ->type_name("N");
  for (std::size_t i = 0; i < kCostFields.size(); ++i) {
    const CostField& cost = kCostFields.at(i);
    std::string name = "--" + std::string(cost.key);
    std::ranges::replace(name, '_', '-');
    CLI::Option* option =
        command.add_option(name, arguments.costs.at(i), std::string(cost.help))->type_name("N");
    if (has_defaults) option->default_str(fmt::format("{}", Terms().*cost.value));
  }
}

void add_new_order_terms(CLI::App& command, OrderArguments& arguments) {
  add_order_terms(command, arguments, true);
  command
      .add_option("--done", arguments.done,
                  "It is already finished, as are all before it. Repeat for each part")
      ->type_name("OPERATION")
      ->allow_extra_args(false);
}

void add_placing_options(CLI::App& command, OrderArguments& arguments) {
  command.add_option("ID", arguments.id, "The same id twice is one order. Or an order list");
  command.add_option("PRODUCT", arguments.product, "One of the scenario's products");
  command.add_option("--file", arguments.file, "Add each order of a CSV file or workbook")
      ->type_name("LIST")
      ->excludes("ID");
  command.add_flag("--update", arguments.update, "Also amend the listed orders that differ");
  add_sheet_options(command, arguments.sheet);
  command
      .add_option("--priority-order", arguments.sheet.priority_order,
                  "lowest-first or highest-first, for a column of priorities")
      ->type_name("ORDER");
  add_new_order_terms(command, arguments);
}

void add_quote_options(CLI::App& command, OrderArguments& arguments) {
  command.add_option("PRODUCT", arguments.product, "One of the scenario's products")->required();
  command.add_option("--order", arguments.id, "The id that it would have, for its random times")
      ->type_name("ID");
  add_new_order_terms(command, arguments);
}

void add_amend_options(CLI::App& command, OrderArguments& arguments) {
  add_order_id(command, arguments);
  add_order_terms(command, arguments, false);
  command.add_flag("--no-due", arguments.no_due, "Remove its due date")
      ->excludes("--due")
      ->excludes("--due-in");
}

void add_list_options(CLI::App& command, OrderArguments& arguments) {
  ListOrders& filter = arguments.filter;
  command.add_option("ID", filter.id, "Only this one");
  command.add_flag("--open", filter.open_only, "Only those that have not closed");
  command.add_flag("--at-risk", filter.at_risk, "Only those that are forecast to be late")
      ->excludes("ID");
  command.add_option("--search", filter.search, "Only those whose id or product contains this")
      ->type_name("TEXT")
      ->excludes("ID");
}

void add_decide_options(CLI::App& command, OrderArguments& arguments) {
  command.add_option("ID", arguments.id, "The order, or several. With --all, none is needed");
  command.add_option("VERDICT", arguments.more_words, "unstarted, retry, done, finished or scrap");
  command.add_flag("--all", arguments.all, "Every job in doubt that fits the other arguments");
  command.add_option("--operation", arguments.operation, "Only a job that waits at this operation")
      ->type_name("NAME");
  command.add_option("--machine", arguments.machine, "Only a job that is in doubt at this machine")
      ->type_name("NAME");
}

}  // namespace

void add_order_commands(CLI::App& app, Action& action) {
  CLI::App& order =
      *app.add_subcommand("order", "Quote, add, change or look up the orders of a running shop");
  order.require_subcommand(1);
  const auto add = [&](const char* name, const char* help, int (*run)(const OrderArguments&),
                       void (*add_options)(CLI::App&, OrderArguments&)) {
    CLI::App& command = *order.add_subcommand(name, help);
    OrderArguments& arguments = attach(command, action, run);
    add_options(command, arguments);
    add_desk_options(command, arguments.desk);
  };
  add("quote", "Print the date that add would promise, and the orders that it would make late",
      order_quote, add_quote_options);
  add("add", "Place an order or a list of them, and print the promised dates", order_add,
      add_placing_options);
  add("amend", "Change an open order's due date, quantity or costs", order_amend,
      add_amend_options);
  add("pause", "Start no more of an order's operations; running ones finish", order_pause,
      add_order_id);
  add("resume", "Let a paused order go on", order_resume, add_order_id);
  add("cancel", "Withdraw an order; running operations finish", order_cancel, add_order_id);
  add("list", "List the orders", order_list, add_list_options);
  add("show", "Show where an order's jobs are, and its past and projected operations", order_show,
      add_order_id);
  add("decide", "Say what became of a job that failed, or is in doubt", order_decide,
      add_decide_options);
}

}  // namespace takt::cli
