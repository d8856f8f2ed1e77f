#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "formats/scenario/load.h"
#include "formats/tables/table.h"
#include "formats/values.h"
#include "sim/simulation.h"
#include "study/evolve/evolution.h"
#include "study/plan/plan_scenario.h"

// The subcommands. Each returns the exit status, or throws: `InputError` for status 2, and anything
// else for status 1. Only command_line/ knows the command-line parser.

namespace takt::cli {

inline constexpr int kDone = 0;
inline constexpr int kFailed = 1;
inline constexpr int kBadInput = 2;

inline constexpr const char* kDeployedState = "/var/lib/takt";

struct ScenarioArguments {
  std::string file;
  std::vector<Override> overrides;
  bool json = false;
  int threads = 0;  ///< 0 is one a core
};

struct RunArguments {
  ScenarioArguments scenario;
  std::string out;
  bool baseline = false;
  bool best_plain = false;
  // On the wall clock.
  std::optional<double> speed;
  std::string state;
  std::string dashboard;
  bool stay = false;
  bool prepare = false;
  bool no_agents = false;
};

struct PlanArguments {
  ScenarioArguments scenario;
  std::string out;
  PlanOptions options;
};

struct StudyArguments {
  ScenarioArguments scenario;
  std::string out;
  std::optional<std::size_t> replications;
  std::string objective;
  std::optional<std::string> shard;
  bool merge = false;
};

struct EvolveArguments {
  StudyArguments study;
  std::size_t population = EvolutionOptions().population;
  std::size_t generations = EvolutionOptions().generations;
};

struct DeployArguments {
  ScenarioArguments scenario;
  std::string out = "deployment";
  std::string program;
};

struct ChaosArguments {
  ScenarioArguments scenario;
  std::optional<std::int64_t> seeds;
  std::vector<std::string> faults;
  std::optional<double> speed;
  bool processes = false;
  std::optional<int> kills;
  bool trace = false;
};

/// For a CSV file or a workbook. Each is empty unless given.
struct SheetArguments {
  std::string sheet;
  std::string encoding;
  std::string decimal;
  std::string date_order;
  std::vector<std::string> columns;  ///< as KEY=HEADING

  SheetSettings settings() const;
};

struct ImportArguments {
  std::string file;
  SheetArguments sheet;
  std::string time_zone;
  bool keep_machines = false;
};

/// For a command that talks to a running shop.
struct ConnectionArguments {
  std::string state = kDeployedState;
  std::string timeout = "10s";
  bool json = false;
};

struct OrderArguments {
  ConnectionArguments desk;
  AddOrder order;  ///< its id serves every subcommand
  std::optional<std::string> due;
  std::optional<std::string> due_in;
  std::string file;
  SheetArguments sheet;
  bool open_only = false;
  std::string verdict;
  std::string operation;
};

struct FenceArguments {
  ConnectionArguments desk;
  std::string machine;
  bool force = false;
};

struct CheckArguments {
  ScenarioArguments scenario;
  std::string schedule;
  bool expand = false;
};

struct AgentArguments {
  std::string name;
  std::string simulator;               ///< a ZeroMQ endpoint
  std::string state = kDeployedState;  ///< in its place, on the wall clock
  bool fresh = false;
  int parent = 0;  ///< the process that it must not outlive, if any
};

int sim(const RunArguments& arguments);
int run(const RunArguments& arguments);
int agent(const AgentArguments& arguments);
int check(const CheckArguments& arguments);
int plan(const PlanArguments& arguments);
int study(const StudyArguments& arguments);
int evolve(const EvolveArguments& arguments);
int import_log(const ImportArguments& arguments);
int deploy(const DeployArguments& arguments);
int chaos(const ChaosArguments& arguments);
int order_add(const OrderArguments& arguments);
int order_cancel(const OrderArguments& arguments);
int order_list(const OrderArguments& arguments);
int order_decide(const OrderArguments& arguments);
int status(const ConnectionArguments& arguments);
int fence(const FenceArguments& arguments);

/// Runs a shop, keeping every row if it is to `record`.
using Host =
    std::function<RunResult(const Scenario&, bool record, std::function<void(const RunProgress&)>)>;
Host virtual_clock(BackendFactory make_backend);

/// What `sim` and `run` share: all but the host.
int run_shop(const RunArguments& arguments, const Host& host);

/// Writes the outputs to `out`, unless that is empty, and prints the summary.
void publish(const std::string& out, bool json, const Scenario& scenario, const RunResult& result);
/// Reads the scenario, and tells what that assumed.
Scenario open_given(const ScenarioArguments& arguments);
/// The same, with the routing rule that a shop in `--state` keeps.
Scenario open_to_run(const RunArguments& arguments);
/// On standard error.
void tell(const std::vector<std::string>& notes);
/// Tells a person where the report is.
void name_report(const std::string& out, bool json);

/// For the scenario file's readers of values.
inline DocumentNode option_value(const std::string& option, const std::string& value) {
  return {.kind = DocumentNode::Kind::scalar, .place = {option}, .key = "it", .value = value};
}

/// The path of this program.
std::string own_program();

/// Writes a result to standard output. It throws if that fails.
void print(const std::string& text);

}  // namespace takt::cli
