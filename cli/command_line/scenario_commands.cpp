#include <fmt/core.h>

#include <filesystem>

#include "cli/command_line/options.h"
#include "cli/help.h"
#include "formats/scenario/web_reader.h"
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
  add_key("--routing", "policy.routing", "RULE", "Which machine gets a job; or a formula");
  add_key("--dispatch", "policy.dispatch", "RULE", "Which job goes next; or a formula");
  add_key("--layout", "layout", "KIND",
          "Of a benchmark instance: job-shop, flow-shop, flow-shop-by-job or open-shop");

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
  command
      .add_option("--threads", arguments.threads,
                  "The most threads to use; by default one per core. One run uses one")
      ->type_name("N")
      ->check(CLI::Range(1, 4096).description(""));
}

void add_run_options(CLI::App& command, RunArguments& arguments) {
  add_scenario_options(command, arguments.scenario);
  command.add_option("--out", arguments.out, "Write the schedule, orders, summary and report here")
      ->type_name("DIR");
  command
      .add_flag("--baseline", arguments.baseline,
                "Compare the result with first come, first served")
      ->excludes("--json");
  command
      .add_flag("--best-plain", arguments.best_plain,
                "Compare it with the best of fifo, edd, atcs, crspt and spt")
      ->excludes("--json");
  CLI::Option* trace = command
                           .add_option("--trace", arguments.trace,
                                       "Write every message and routing decision to this file")
                           ->type_name("FILE")
                           ->check(not_empty);
  command.add_option("--trace-format", arguments.trace_format, "jsonl (JSON Lines), or perfetto")
      ->type_name("FORMAT")
      ->capture_default_str()
      ->needs(trace);
  command.footer(rules_help());
}

CLI::Option* add_number(CLI::App& command, const std::string& option, std::optional<double>& number,
                        double most, const char* help) {
  const auto store = [&number, option, most](const std::string& text) {
    number = parse_number(text);
    if (!number || *number < 1e-3 || *number > most) {
      throw InputError({option},
                       fmt::format("{} is not a number from 0.001 to {:.0f}", quote(text), most));
    }
  };
  return command.add_option_function<std::string>(option, store, help)->type_name("N");
}

CLI::Option* add_speed(CLI::App& command, std::optional<double>& speed, const char* help) {
  return add_number(command, "--speed", speed, 1e9, help);
}

void add_web_options(CLI::App& command, WebSettings& web, CLI::Option* speed) {
  command
      .add_flag("--require-token", web.requires_token, "Ask for a token even to read on loopback")
      ->needs(speed);
  const auto store_origin = [&web](const std::string& text) {
    web.public_origin = read_origin(option_value("--public-origin", text));
  };
  command
      .add_option_function<std::string>("--public-origin", store_origin,
                                        "Where browsers reach it through a proxy")
      ->type_name("URL")
      ->needs(speed);
  const auto add_file = [&](const char* option, std::string& path, const char* help) {
    const auto store = [&path](const std::string& text) { path = std::filesystem::absolute(text); };
    return command.add_option_function<std::string>(option, store, help)
        ->type_name("FILE")
        ->needs(speed)
        ->check(not_empty);
  };
  CLI::Option* certificate =
      add_file("--tls-certificate", web.certificate, "Serve it over TLS, with this PEM file");
  certificate->needs(
      add_file("--tls-key", web.private_key, "The certificate's private key")->needs(certificate));
}

void add_run_command(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("run", "Run a shop with a process for each agent");
  RunArguments& arguments = attach(command, action, run);
  add_run_options(command, arguments);
  CLI::Option* speed =
      add_speed(command, arguments.speed, "Run on the wall clock, N times as fast as real time");
  CLI::Option* state = command
                           .add_option("--state", arguments.state,
                                       "Keep keys and journals here, or resume from them")
                           ->type_name("DIR")
                           ->needs(speed)
                           ->check(not_empty);
  command.add_flag("--stay", arguments.stay, "Stay open for orders from outside, until Ctrl-C")
      ->needs(speed);
  command.add_option("--dashboard", arguments.dashboard, "Serve it here, as 127.0.0.1:8080")
      ->type_name("ADDRESS")
      ->needs(speed);
  add_web_options(command, arguments.web, speed);
  command.add_flag("--prepare", arguments.prepare, "Only write the state directory")
      ->needs(state)
      ->excludes("--trace");
  command.add_flag("--no-agents", arguments.no_agents, "Leave it to others to start the agents")
      ->needs(state)
      ->excludes("--trace");
}

void add_check_command(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("check", "Validate a file, or a schedule against it");
  CheckArguments& arguments = attach(command, action, check);
  add_scenario_options(command, arguments.scenario);
  command.add_option("--schedule", arguments.schedule, "Check this schedule")
      ->type_name("CSV")
      ->check(not_empty);
  command.add_flag("--expand", arguments.expand, "Print the scenario with everything generated")
      ->excludes("--schedule")
      ->excludes("--json");
}

void add_plan_command(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("plan", "Plan all of a shop's orders ahead");
  PlanArguments& arguments = attach(command, action, plan);
  PlanOptions& options = arguments.options;
  add_scenario_options(command, arguments.scenario);
  command.add_option("--out", arguments.out, "Write the schedule, orders, summary and report here")
      ->type_name("DIR");
  const auto store_objective = [&options](const std::string& text) {
    options.objective = objective_named(text);
  };
  command
      .add_option_function<std::string>(
          "--objective", store_objective,
          "What to minimize: makespan (the default), tardiness or cost")
      ->type_name("NAME");
  command.add_option("--keep", options.keep.path, "Stay near this earlier schedule.csv")
      ->type_name("CSV");
  command
      .add_option("--freeze", options.keep.freeze, "Change nothing of it before this time or date")
      ->type_name("TIME");
  command
      .add_option("--move-cost", options.keep.move_cost,
                  "The tardiness that moving one of its operations must save")
      ->type_name("TIME");
  command.add_flag("--foresee", options.foresees,
                   "Know the seed's random failures and cancellations");
  command.add_option("--method", options.method, "How to plan")->type_name("NAME");
  add_number(command, "--seconds", options.seconds, 1e9, "Search for this long; by default 10");
  command
      .add_option("--iterations", options.params.iterations,
                  "Or for so many moves or generations, with the same result each time")
      ->type_name("N")
      ->check(CLI::Range(std::int64_t{0}, INT64_MAX).description(""));
  command
      .add_option("--point", options.point,
                  "nsga2: take this point of the front; 1 is the shortest")
      ->type_name("N")
      ->check(CLI::Range(1, 1000).description(""));
  add_number(command, "--alpha", options.params.alpha, 2,
             "mfisa: the threshold of POPS; by default the best of 0.90 to 1");
  command.add_flag("!--no-pos", options.params.pos, "mfisa: leave out parallel optimisation");
  command.add_flag("!--no-pops", options.params.pops, "mfisa: leave out pre-emption");
  command.footer(methods_help());
}

void add_study_options(CLI::App& command, StudyArguments& arguments) {
  add_scenario_options(command, arguments.scenario);
  command
      .add_option("--replications", arguments.replications,
                  "Seeds for each cell: the study's, or 20")
      ->type_name("N")
      ->check(CLI::Range(1, 10'000'000).description(""));
  command.add_option("--objective", arguments.objective, "Rank by this, as mean_tardiness")
      ->type_name("MEASURE");
  command.add_flag("--resample", arguments.resample,
                   "Draw a new sample of the listed orders for each seed");
}

void add_evolve_command(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("evolve", "Evolve a dispatch or routing rule for a shop");
  EvolveArguments& arguments = attach(command, action, evolve);
  add_study_options(command, arguments.study);
  const auto store_rules = [&arguments](const std::string& text) {
    arguments.rules = static_cast<EvolvedRules>(
        read_word(option_value("--rules", text), {"dispatch", "routing", "both"}));
  };
  command
      .add_option_function<std::string>("--rules", store_rules,
                                        "What to evolve: dispatch (the default), routing or both")
      ->type_name("WHICH");
  command.add_option("--out", arguments.study.out, "Write the rule, tables and report here")
      ->type_name("DIR");
  command.add_option("--population", arguments.population, "Rules in a generation")
      ->type_name("N")
      ->check(CLI::Range(8, 100'000).description(""))
      ->capture_default_str();
  command.add_option("--generations", arguments.generations, "Generations to evolve")
      ->type_name("N")
      ->check(CLI::Range(1, 1'000'000).description(""))
      ->capture_default_str();
}

void add_study_command(CLI::App& app, Action& action) {
  CLI::App& command =
      *app.add_subcommand("study", "Compare policies or settings over replications");
  StudyArguments& arguments = attach(command, action, study);
  add_study_options(command, arguments);
  command.get_option("FILE")->description("A study; or a scenario, to find its best policy");
  CLI::Option* out = command
                         .add_option("--out", arguments.out,
                                     "Write the tables and report here, or resume from there")
                         ->type_name("DIR")
                         ->check(not_empty);
  CLI::Option* shard =
      command.add_option("--shard", arguments.shard, "Make only this share of the runs")
          ->type_name("I/N")
          ->needs(out);
  command.add_flag("--merge", arguments.merge, "Report on the shards in --out")
      ->needs(out)
      ->excludes(shard);
}

void add_deploy_command(CLI::App& app, Action& action) {
  CLI::App& command =
      *app.add_subcommand("deploy", "Write each computer's keys, settings and units");
  DeployArguments& arguments = attach(command, action, deploy);
  add_scenario_options(command, arguments.scenario);
  command.add_option("--out", arguments.out, "A new directory, or an earlier deployment to update")
      ->type_name("DIR")
      ->check(not_empty)
      ->capture_default_str();
  command
      .add_option("--program", arguments.program,
                  "Where takt is on the computers; by default, where this one is")
      ->type_name("PATH");
  command
      .add_option("--rotate-key", arguments.rotate_keys,
                  "Give a new key to this agent, driver (controller/NAME) or desk; repeatable")
      ->type_name("AGENT")
      ->allow_extra_args(false);
  command.add_flag("--dry-run", arguments.dry_run, "Show what would change, and write nothing");
  command.footer(controllers_help());
}

void add_chaos_command(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("chaos", "Inject faults, and check the guarantees");
  ChaosArguments& arguments = attach(command, action, chaos);
  add_scenario_options(command, arguments.scenario);
  command
      .add_option("--seeds", arguments.seeds,
                  "How many to try, from --seed on: 100, or 1 with --processes or --trace")
      ->type_name("N")
      ->check(CLI::Range(1, 1'000'000).description(""));
  command.add_option("--faults", arguments.faults, "Only these kinds, as loss,crash")
      ->type_name("KINDS")
      ->delimiter(',')
      ->allow_extra_args(false);
  add_speed(command, arguments.speed, "Shop time over real time; by default it suits the faults");
  CLI::Option* processes =
      command.add_flag("--processes", arguments.processes, "Kill and stop real processes");
  command.add_option("--kills", arguments.kills, "Processes to kill per seed; by default 50")
      ->type_name("N")
      ->check(CLI::Range(1, 1'000'000).description(""))
      ->needs(processes);
  command.add_flag("--trace", arguments.trace, "Log every fault and message but heartbeats")
      ->excludes(processes);
  command.footer(faults_help());
}

}  // namespace

void add_scenario_commands(CLI::App& app, Action& action) {
  add_run_command(app, action);
  CLI::App& simulate = *app.add_subcommand("sim", "Run a shop in one process");
  add_run_options(simulate, attach(simulate, action, sim));
  add_check_command(app, action);
  add_plan_command(app, action);
  add_study_command(app, action);
  add_evolve_command(app, action);
  add_chaos_command(app, action);
  add_deploy_command(app, action);
}

}  // namespace takt::cli
