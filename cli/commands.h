#pragma once

#include <string>
#include <vector>

#include "shop/formats/load.h"
#include "sim/crew.h"

// The subcommands. Each returns the exit status, or throws: `InputError` for status 2, and anything
// else for status 1. Only main.cpp knows the command-line parser.

namespace takt::cli {

inline constexpr int kDone = 0;
inline constexpr int kFailed = 1;
inline constexpr int kBadInput = 2;

struct ScenarioArguments {
  std::string file;
  std::vector<Override> overrides;
  bool json = false;
};

struct RunArguments {
  ScenarioArguments scenario;
  std::string out;
  bool baseline = false;
};

struct CheckArguments {
  ScenarioArguments scenario;
  std::string schedule;
  bool expand = false;
};

struct AgentArguments {
  std::string name;
  std::string simulator;  ///< a ZeroMQ endpoint
  int parent = 0;         ///< the process that it must not outlive, if any
};

int sim(const RunArguments& arguments);
int run(const RunArguments& arguments);
int agent(const AgentArguments& arguments);
int check(const CheckArguments& arguments);

/// What `sim` and `run` share: all but where the agents live.
int run_shop(const RunArguments& arguments, Recruit recruit);

/// Writes a result to standard output. It throws if that fails.
void print(const std::string& text);

}  // namespace takt::cli
