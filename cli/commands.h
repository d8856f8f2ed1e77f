#pragma once

#include "cli/arguments.h"
#include "cli/console.h"

// The subcommands. Each prints through console.h, and returns the exit status, or throws:
// `InputError` for status 2, and anything else for status 1. Only command_line/ knows the
// command-line parser.

namespace takt::cli {

inline constexpr int kDone = 0;
inline constexpr int kFailed = 1;
inline constexpr int kBadInput = 2;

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
int order_quote(const OrderArguments& arguments);
int order_amend(const OrderArguments& arguments);
int order_pause(const OrderArguments& arguments);
int order_resume(const OrderArguments& arguments);
int order_show(const OrderArguments& arguments);
int order_cancel(const OrderArguments& arguments);
int order_list(const OrderArguments& arguments);
int order_decide(const OrderArguments& arguments);
int machine_drain(const MachineArguments& arguments);
int machine_resume(const MachineArguments& arguments);
int machine_maintenance(const MachineArguments& arguments);
int history(const HistoryArguments& arguments);
int controller_test(const ControllerArguments& arguments);
int status(const ConnectionArguments& arguments);
int fence(const FenceArguments& arguments);
int recover(const RecoverArguments& arguments);

}  // namespace takt::cli
