#include "cli/command_line/options.h"
#include "cli/journal_check.h"

namespace takt::cli {
namespace {

void add_journal_options(CLI::App& command, JournalCheckArguments& arguments) {
  command.add_option("--state", arguments.state, "The shop's state directory")
      ->type_name("DIR")
      ->envname("TAKT_STATE")
      ->capture_default_str();
  command.add_flag("--json", arguments.json, "Print the result as JSON");
}

}  // namespace

void add_journal_commands(CLI::App& app, Action& action) {
  CLI::App& journal = *app.add_subcommand("journal", "Look after the journals of this computer");
  journal.require_subcommand(1);

  CLI::App& check = *journal.add_subcommand("check", "Read every record, and report any damage");
  JournalCheckArguments& checked = attach(check, action, journal_check);
  check.add_option("AGENT", checked.agents, "Only these agents or drivers");
  add_journal_options(check, checked);

  CLI::App& salvage = *journal.add_subcommand(
      "salvage", "Copy the good records of a stopped agent's damaged journal to a new one");
  JournalCheckArguments& salvaged = attach(salvage, action, journal_salvage);
  salvage.add_option("AGENT", salvaged.agents, "coordinator, stage/NAME or machine/NAME")
      ->required()
      ->expected(1);
  add_journal_options(salvage, salvaged);
}

}  // namespace takt::cli
