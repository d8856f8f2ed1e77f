#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <climits>
#include <iostream>

#include "cli/commands.h"
#include "cli/help.h"
#include "shop/text.h"

namespace takt::cli {
namespace {

/// A rule's name may be a formula, so it is passed on as quoted YAML.
std::string as_yaml_text(const std::string& text) {
  std::string yaml = "'";
  for (const char c : text) yaml += c == '\'' ? "''" : std::string(1, c);
  return yaml + "'";
}

/// Every option that stands for a scenario key. `--set` comes last, so that it can tune a rule that
/// another option has named.
void add_scenario_options(CLI::App& command, ScenarioArguments& arguments) {
  command.add_option("FILE", arguments.file, "A scenario, or a benchmark instance")->required();
  const auto add_key = [&](const std::string& option, const std::string& key, const char* type,
                           const char* help) {
    const auto store = [&arguments, option, key](const std::string& value) {
      arguments.overrides.push_back({key, key == "seed" ? value : as_yaml_text(value), option});
    };
    command.add_option_function<std::string>(option, store, help)->type_name(type);
  };
  add_key("--seed", "seed", "N", "Seeds every random draw");
  add_key("--release", "policy.release", "RULE", "When jobs enter the floor");
  add_key("--routing", "policy.routing", "RULE", "Which machine gets a job");
  add_key("--dispatch", "policy.dispatch", "RULE", "Which job goes next; or a formula");

  const auto store_settings = [&arguments](const std::vector<std::string>& settings) {
    for (const std::string& setting : settings) {
      const std::size_t equals = setting.find('=');
      if (equals == std::string::npos || equals == 0) {
        throw InputError({"--set"}, quote(setting) + " is not KEY=VALUE, as network.delay=5ms");
      }
      const std::string key = setting.substr(0, equals);
      arguments.overrides.push_back({key, setting.substr(equals + 1), "--set " + key});
    }
  };
  command
      .add_option_function<std::vector<std::string>>("--set", store_settings,
                                                     "Any scenario key, as network.delay=5ms")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command.add_flag("--json", arguments.json, "Print the result as JSON");
  command.add_option("--threads", "The most threads to use; one run needs one")
      ->type_name("N")
      ->check(CLI::Range(1, 4096).description(""));
}

CLI::App& add_run_command(CLI::App& app, const char* name, const char* help,
                          RunArguments& arguments) {
  CLI::App& command = *app.add_subcommand(name, help);
  add_scenario_options(command, arguments.scenario);
  command.add_option("--out", arguments.out, "Write the schedule, orders, summary and report here")
      ->type_name("DIR");
  command
      .add_flag("--baseline", arguments.baseline, "Set the result beside first come, first served")
      ->excludes("--json");
  command.footer(rules_help());
  return command;
}

CLI::App& add_check_command(CLI::App& app, CheckArguments& arguments) {
  CLI::App& command = *app.add_subcommand("check", "Validate a file, or a schedule against it");
  add_scenario_options(command, arguments.scenario);
  command.add_option("--schedule", arguments.schedule, "Check this schedule")
      ->type_name("CSV")
      ->check([](const std::string& path) { return path.empty() ? "the name is empty" : ""; });
  command.add_flag("--expand", arguments.expand, "Print the scenario with everything generated")
      ->excludes("--schedule")
      ->excludes("--json");
  return command;
}

CLI::App& add_agent_command(CLI::App& app, AgentArguments& arguments) {
  CLI::App& command = *app.add_subcommand("agent", "Be one agent of a shop, as run starts them");
  command.add_option("NAME", arguments.name, "coordinator, stage/NAME or machine/NAME")->required();
  command.add_option("--simulator", arguments.simulator, "The ZeroMQ endpoint of the simulator")
      ->type_name("ENDPOINT")
      ->required();
  command.add_option("--parent", arguments.parent, "End when this parent process does")
      ->type_name("PID")
      ->check(CLI::Range(1, INT_MAX).description(""));
  return command;
}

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
  app.footer("Try: takt sim examples/pump-works.yaml --out out");

  RunArguments run_arguments;
  CheckArguments check_arguments;
  AgentArguments agent_arguments;
  int status = kDone;
  add_run_command(app, "run", "Run a shop with a process for each agent", run_arguments)
      .callback([&] { status = run(run_arguments); });
  add_run_command(app, "sim", "Run a shop in one process", run_arguments).callback([&] {
    status = sim(run_arguments);
  });
  add_check_command(app, check_arguments).callback([&] { status = check(check_arguments); });
  add_agent_command(app, agent_arguments).callback([&] { status = agent(agent_arguments); });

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
  return status;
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
