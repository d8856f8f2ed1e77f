#include <iostream>

#include "cli/command_line/options.h"
#include "shop/text.h"

namespace takt::cli {
namespace {

void refuse_unknown_command(const CLI::App& app, const std::string& word) {
  std::vector<std::string> known;
  for (const CLI::App* command : app.get_subcommands({})) {
    if (command->get_name() == word) return;
    known.push_back(command->get_name());
  }
  throw InputError({}, "unknown command " + quote(word) + "; " + suggest(word, known));
}

int run_program(int argc, char** argv) {
  CLI::App app("Takt: distributed shop-floor control, so that orders finish on their due dates.",
               "takt");
  app.set_version_flag("--version", "takt " TAKT_VERSION);
  app.require_subcommand(1);

  Action action;
  add_scenario_commands(app, action);
  add_shop_commands(app, action);
  add_record_commands(app, action);
  add_user_commands(app, action);
  add_journal_commands(app, action);
  add_backup_commands(app, action);
  // The footer is set last, or every subcommand would inherit it.
  app.footer("Try: takt sim examples/pump-works.yaml --out out");

  if (argc < 2) {
    std::cerr << app.help();
    return kBadInput;
  }
  if (argv[1][0] != '-') refuse_unknown_command(app, argv[1]);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? kDone : kBadInput;
  }
  return action();
}

}  // namespace
}  // namespace takt::cli

int main(int argc, char** argv) {
  try {
    return takt::cli::run_program(argc, argv);
  } catch (const takt::InputError& error) {
    std::cerr << "takt: " << error.what() << '\n';
    return takt::cli::kBadInput;
  } catch (const std::exception& error) {
    std::cerr << "takt: " << error.what() << '\n';
    return takt::cli::kFailed;
  }
}
