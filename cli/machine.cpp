#include "cli/shop_connection.h"

namespace takt::cli {
namespace {

int change_machine(ShopConnection& desk, const ChangeMachine& change) {
  const Answer answer = desk.client.change_machine(change);
  print(desk.json ? status_json(answer, desk.context)
                  : machine_use_text(change.machine, answer, desk.context));
  return kDone;
}

}  // namespace

int machine_drain(const MachineArguments& arguments) {
  ShopConnection desk(arguments.desk);
  return change_machine(desk, {arguments.machine, ChangeMachine::Action::drain});
}

int machine_resume(const MachineArguments& arguments) {
  ShopConnection desk(arguments.desk);
  return change_machine(desk, {arguments.machine, ChangeMachine::Action::resume});
}

int machine_maintenance(const MachineArguments& arguments) {
  ShopConnection desk(arguments.desk);
  return change_machine(
      desk, {arguments.machine,
             arguments.cancel ? ChangeMachine::Action::cancel_maintenance
                              : ChangeMachine::Action::plan_maintenance,
             read_window_options(arguments.from, arguments.to, desk.context.calendar())});
}

}  // namespace takt::cli
