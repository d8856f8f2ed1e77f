#include "cli/desk.h"

namespace takt::cli {

int order_add(const OrderArguments& arguments) {
  ShopDesk desk(arguments.desk);
  const Scenario calendar{.unit = desk.idiom.unit, .start = desk.idiom.start};
  AddOrder order = arguments.order;
  if (arguments.due) order.due = read_due(option_value("--due", *arguments.due), calendar);
  if (arguments.due_in)
    order.due_in = read_time(option_value("--due-in", *arguments.due_in), calendar);
  return desk.show(desk.clerk.ask(order), order_text, order_json);
}

int order_cancel(const OrderArguments& arguments) {
  ShopDesk desk(arguments.desk);
  return desk.show(desk.clerk.ask(CancelOrder{arguments.order.id}), order_text, order_json);
}

int order_list(const OrderArguments& arguments) {
  ShopDesk desk(arguments.desk);
  return desk.show(desk.clerk.list({.id = arguments.order.id, .open_only = arguments.open_only}),
                   orders_text, orders_json);
}

int order_decide(const OrderArguments& arguments) {
  const Verdict verdict = read_verdict(option_value("VERDICT", arguments.verdict));
  ShopDesk desk(arguments.desk);
  desk.clerk.decide(arguments.order.id, arguments.operation, verdict);
  return desk.show(desk.clerk.ask(ListOrders{arguments.order.id}), order_text, order_json);
}

}  // namespace takt::cli
