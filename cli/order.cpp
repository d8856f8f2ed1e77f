#include <fmt/core.h>

#include <filesystem>

#include "cli/shop_connection.h"
#include "formats/scenario/sections.h"

namespace takt::cli {

namespace {

int add_listed(const std::string& path, const OrderArguments& arguments) {
  if (arguments.due || arguments.due_in)
    throw InputError({}, "an order list has its own due dates; leave out --due and --due-in");
  ShopConnection desk(arguments.desk);
  const OrderFile file = OrderFile::read(path, arguments.sheet.settings(), desk.context.calendar());
  print_notes(file.notes);
  const ShopClient::Added added = desk.client.add_all(file);
  print_notes({fmt::format("{} orders are added, and {} were there before",
                           file.rows.size() - added.repeated, added.repeated)});
  return desk.show(added.answer, orders_text, orders_json);
}

}  // namespace

int order_add(const OrderArguments& arguments) {
  if (!arguments.file.empty()) return add_listed(arguments.file, arguments);
  if (arguments.order.product.empty()) {
    std::error_code absent;
    if (std::filesystem::exists(arguments.order.id, absent))
      return add_listed(arguments.order.id, arguments);
    throw InputError({}, "give an order's ID and PRODUCT, or the name of a CSV file or workbook");
  }
  ShopConnection desk(arguments.desk);
  const Scenario calendar = desk.context.calendar();
  AddOrder order = arguments.order;
  if (arguments.due) order.due = read_due(option_value("--due", *arguments.due), calendar);
  if (arguments.due_in)
    order.due_in = read_time(option_value("--due-in", *arguments.due_in), calendar);
  return desk.show(desk.client.ask(order), order_text, order_json);
}

int order_cancel(const OrderArguments& arguments) {
  ShopConnection desk(arguments.desk);
  return desk.show(desk.client.ask(CancelOrder{arguments.order.id}), order_text, order_json);
}

int order_list(const OrderArguments& arguments) {
  ShopConnection desk(arguments.desk);
  return desk.show(desk.client.list({.id = arguments.order.id, .open_only = arguments.open_only}),
                   orders_text, orders_json);
}

int order_decide(const OrderArguments& arguments) {
  const Verdict verdict = read_verdict(option_value("VERDICT", arguments.verdict));
  ShopConnection desk(arguments.desk);
  desk.client.decide(arguments.order.id, arguments.operation, verdict);
  return desk.show(desk.client.ask(ListOrders{arguments.order.id}), order_text, order_json);
}

}  // namespace takt::cli
