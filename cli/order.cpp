#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "cli/shop_connection.h"
#include "formats/scenario/sections.h"
#include "formats/tables/order_list.h"
#include "formats/text_file.h"
#include "shop/text.h"

namespace takt::cli {

namespace {

/// It reads every row before it places any. An id that is taken adds nothing, so it is safe to
/// repeat.
int add_listed(const std::string& path, const OrderArguments& arguments) {
  if (arguments.due || arguments.due_in)
    throw InputError({}, "an order list has its own due dates; leave out --due and --due-in");
  ShopConnection desk(arguments.desk);
  Scenario calendar = desk.context.calendar();
  std::vector<std::pair<SourceLocation, AddOrder>> orders;
  std::set<std::string> ids;
  bool has_arrivals = false;
  read_order_list(
      read_file(path), path, arguments.sheet.settings(), calendar,
      [&](DocumentNode row, std::size_t) {
        has_arrivals |= std::erase_if(row.children, [](const DocumentNode& cell) {
                          return cell.key == "arrival";
                        }) > 0;
        const Order order = read_order_without_product(row, calendar);
        if (!ids.insert(order.id).second)
          throw row.error("the order id " + quote(order.id) +
                          " is repeated; give each order its own");
        orders.push_back(
            {row.place, {order.id, row.find("product")->value, order.due, {}, order.terms}});
      });
  if (has_arrivals)
    calendar.notes.push_back(path + ": its arrivals are not used, as these orders arrive now");
  tell(calendar.notes);

  Answer all;
  std::size_t repeated = 0;
  for (const auto& [place, order] : orders) {
    try {
      const Answer answer = desk.client.ask(order);
      all.now = answer.now;
      all.orders.push_back(answer.orders.at(0));
      repeated += answer.repeated ? 1 : 0;
    } catch (const InputError& refusal) {
      throw InputError(
          place,
          fmt::format("{}. The {} orders above it are placed; mend the list and add it again",
                      refusal.what(), all.orders.size()));
    }
  }
  tell({fmt::format("{} orders are added, and {} were there before", orders.size() - repeated,
                    repeated)});
  return desk.show(all, orders_text, orders_json);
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
