#pragma once

#include <optional>
#include <string>
#include <vector>

#include "agents/protocol/requests.h"
#include "formats/columns/sheet_settings.h"
#include "formats/scenario/load.h"
#include "formats/values.h"
#include "study/evolve/evolution.h"
#include "study/plan/plan_scenario.h"

// What the command line gives to each subcommand. The parser in command_line/ fills these values.

namespace takt::cli {

inline constexpr const char* kDeployedState = "/var/lib/takt";

struct ScenarioArguments {
  std::string file;
  std::vector<Override> overrides;
  bool json = false;
  int threads = 0;  ///< 0 means one per core.
};

struct RunArguments {
  ScenarioArguments scenario;
  std::string out;
  bool baseline = false;
  bool best_plain = false;
  std::string trace;
  std::string trace_format = "jsonl";
  // These are only for an emulation, on the wall clock.
  std::optional<double> speed;
  std::string state;
  std::string dashboard;
  WebSettings web;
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
  bool resample = false;
};

struct EvolveArguments {
  StudyArguments study;
  EvolvedRules rules = EvolutionOptions().rules;
  std::size_t population = EvolutionOptions().population;
  std::size_t generations = EvolutionOptions().generations;
};

struct DeployArguments {
  ScenarioArguments scenario;
  std::string out = "deployment";
  std::string program;
  std::vector<std::string> rotate_keys;
  bool dry_run = false;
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

/// How to read a CSV file or a workbook. Each field is empty unless its option was given.
struct SheetArguments {
  std::string sheet;
  std::string encoding;
  std::string decimal;
  std::string date_order;
  std::string hidden_rows;
  std::string priority_order;
  std::string duration_unit;
  std::vector<std::string> columns;   ///< Each is KEY=HEADING.
  std::vector<std::string> statuses;  ///< Each is WORD=open or WORD=closed.

  SheetSettings settings() const;
};

struct ImportArguments {
  std::string file;
  SheetArguments sheet;
  std::string time_zone;
  bool keep_machines = false;
  std::vector<std::string> shifts;  ///< Each is SHIFT or MACHINE=SHIFT.
  bool no_waits = false;
  std::string out;
  bool json = false;
};

/// For a command that talks to a running shop.
struct ConnectionArguments {
  std::string state = kDeployedState;
  std::string timeout = "10s";
  std::string user;  ///< Who asks, for the history. If it is empty, the login name is used.
  bool json = false;
};

struct OrderArguments {
  ConnectionArguments desk;
  std::string id;
  std::string product;
  std::optional<std::string> due;
  std::optional<std::string> due_in;
  bool no_due = false;
  std::optional<std::string> quantity;
  decltype(AmendOrder::costs) costs;
  std::vector<std::string> done;
  // These are only for an order list.
  std::string file;
  SheetArguments sheet;
  bool update = false;
  ListOrders filter;
  // These are only for a verdict.
  std::vector<std::string> more_words;  ///< After `id`: any further orders, and then the verdict.
  bool all = false;
  std::string operation;
  std::string machine;
};

struct MachineArguments {
  ConnectionArguments desk;
  std::string machine;
  // These are only for a maintenance.
  std::string from;
  std::string to;
  bool cancel = false;
};

struct HistoryArguments {
  ConnectionArguments desk;
  std::optional<std::string> since;
  std::string order;
  std::optional<std::string> from;
  std::optional<std::string> to;
  bool follow = false;
};

struct FenceArguments {
  ConnectionArguments desk;
  std::string machine;
  bool force = false;
};

struct RecoverArguments {
  ConnectionArguments desk{.timeout = "30s"};
  Recover request;
};

struct ControllerArguments {
  ConnectionArguments shop;
  std::string machine;
  std::string scenario;  ///< If it is given, the settings come from it and not from the state.
  bool start = false;
};

struct CheckArguments {
  ScenarioArguments scenario;
  std::string schedule;
  bool expand = false;
};

struct AgentArguments {
  std::string name;
  std::string simulator;               ///< The simulator's ZeroMQ endpoint, in lockstep.
  std::string state = kDeployedState;  ///< Used if there is no simulator.
  bool fresh = false;
  std::string trace_log;
  int parent = 0;  ///< If not 0, the agent ends when this process does.
};

}  // namespace takt::cli
