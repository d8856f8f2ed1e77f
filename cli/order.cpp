#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "cli/shop_connection.h"
#include "formats/scenario/terms_reader.h"
#include "formats/text_file.h"
#include "node/api/list_comparison.h"
#include "node/api/shop_times.h"
#include "node/api/snapshot_plant.h"

namespace takt::cli {
namespace {

/// Reads the terms that the options give, and leaves the others empty.
AmendOrder given_terms(const OrderArguments& arguments, const Scenario& calendar) {
  AmendOrder given{.id = arguments.id, .costs = arguments.costs};
  if (arguments.due) given.due = read_shop_due(option_value("--due", *arguments.due), calendar);
  if (arguments.no_due) given.due = kNever;
  if (arguments.due_in)
    given.due_in = read_shop_duration(option_value("--due-in", *arguments.due_in), calendar);
  if (arguments.quantity)
    given.quantity = read_quantity(option_value("--quantity", *arguments.quantity));
  return given;
}

AddOrder new_order(const OrderArguments& arguments, const Scenario& calendar) {
  const AmendOrder given = given_terms(arguments, calendar);
  Terms terms{.quantity = given.quantity.value_or(1)};
  for (std::size_t i = 0; i < kCostFields.size(); ++i) {
    if (const std::optional<double> cost = given.costs.at(i))
      terms.*kCostFields.at(i).value = *cost;
  }
  return {given.id, arguments.product, given.due.value_or(kNever), given.due_in,
          terms,    arguments.done};
}

/// The shop's calendar, with the names of its products if it can tell them.
Scenario calendar_with_products(ShopConnection& desk) {
  Scenario calendar = desk.context.calendar();
  try {
    calendar.names = parse_plant(desk.client.ask(AskSnapshot{.plant_only = true}).document).names;
  } catch (const InputError&) {
    calendar.names = {};  // A shop from release 0.1 cannot, so names must then be exact.
  }
  return calendar;
}

int add_listed(const std::string& path, const OrderArguments& arguments) {
  if (arguments.due || arguments.due_in)
    throw InputError({}, "an order list has its own due dates; leave out --due and --due-in");
  if (!arguments.done.empty())
    throw InputError({}, "an order list takes a column 'done'; leave out --done");
  ShopConnection desk(arguments.desk);
  const std::string bytes = read_file(path);
  const SheetSettings settings = arguments.sheet.settings();
  ListComparison comparison(OrderList::of_sheet(bytes, path, settings, calendar_with_products(desk),
                                                arguments.update ? OrderList::Existing::amend
                                                                 : OrderList::Existing::keep),
                            desk.client.names());
  while (comparison.question()) comparison.take(desk.client.ask(*comparison.question()));
  const OrderList list = comparison.finish();
  print_notes(list.notes);
  const Answer answer =
      list.rows.empty() ? desk.client.ask(AddOrders()) : desk.client.add_all(list);
  const std::size_t others = list.rows.size() - answer.added - answer.amended;
  print_notes(
      {arguments.update
           ? fmt::format("{} orders are added, {} are amended, and {} are unchanged", answer.added,
                         answer.amended, others)
           : fmt::format("{} orders are added, and {} were there before", answer.added, others)});
  return desk.show(answer, orders_text, added_orders_json);
}

}  // namespace

int order_quote(const OrderArguments& arguments) {
  ShopConnection desk(arguments.desk);
  const QuoteOrder request{new_order(arguments, desk.context.calendar())};
  return desk.show(desk.client.ask(request), quote_text, quote_json);
}

int order_add(const OrderArguments& arguments) {
  if (!arguments.file.empty()) return add_listed(arguments.file, arguments);
  if (arguments.product.empty()) {
    std::error_code absent;
    if (std::filesystem::exists(arguments.id, absent)) return add_listed(arguments.id, arguments);
    throw InputError({}, "give an order's ID and PRODUCT, or the name of a CSV file or workbook");
  }
  if (arguments.update)
    throw InputError({}, "--update is for an order list; change one order with takt order amend");
  ShopConnection desk(arguments.desk);
  return desk.show(desk.client.ask(new_order(arguments, desk.context.calendar())), added_order_text,
                   order_json);
}

int order_amend(const OrderArguments& arguments) {
  ShopConnection desk(arguments.desk);
  const AmendOrder amend = given_terms(arguments, desk.context.calendar());
  const auto is_given = [](const std::optional<double>& cost) { return cost.has_value(); };
  if (!amend.due && !amend.due_in && !amend.quantity && std::ranges::none_of(amend.costs, is_given))
    throw InputError({}, "there is nothing to change; give --due, --due-in, --quantity or a cost");
  return desk.show(desk.client.amend(amend), amended_order_text, order_json);
}

int order_pause(const OrderArguments& arguments) {
  ShopConnection desk(arguments.desk);
  return desk.show(desk.client.ask(PauseOrder{arguments.id, true}), order_text, order_json);
}

int order_resume(const OrderArguments& arguments) {
  ShopConnection desk(arguments.desk);
  return desk.show(desk.client.ask(PauseOrder{arguments.id, false}), resumed_order_text,
                   order_json);
}

int order_cancel(const OrderArguments& arguments) {
  ShopConnection desk(arguments.desk);
  return desk.show(desk.client.ask(CancelOrder{arguments.id}), order_text, order_json);
}

int order_list(const OrderArguments& arguments) {
  ShopConnection desk(arguments.desk);
  ListOrders list = arguments.filter;
  list.limit = kMaxOrdersPerPage;
  return desk.show(desk.client.list(list), orders_text, orders_json);
}

int order_show(const OrderArguments& arguments) {
  ShopConnection desk(arguments.desk);
  return desk.show(desk.client.ask(ShowOrder{arguments.id}), order_details_text,
                   order_details_json);
}

int order_decide(const OrderArguments& arguments) {
  std::vector<std::string> words = arguments.more_words;
  if (!arguments.id.empty()) words.insert(words.begin(), arguments.id);
  if (words.size() < (arguments.all ? 1 : 2))
    throw InputError(
        {},
        "give an order or --all, and then a VERDICT: unstarted, retry, done, finished or scrap");
  const Verdict verdict = read_verdict(option_value("VERDICT", words.back()));
  words.pop_back();
  ShopConnection desk(arguments.desk);
  const std::vector<Doubt> decided =
      desk.client.decide({words, arguments.operation, arguments.machine, arguments.all}, verdict);
  if (words.size() == 1 && !arguments.all)
    return desk.show(desk.client.ask(ListOrders{words.front()}), order_text, order_json);
  const Answer status = desk.client.ask(AskStatus());
  print((desk.json ? decided_json : decided_text)(decided, status, desk.context));
  return kDone;
}

}  // namespace takt::cli
