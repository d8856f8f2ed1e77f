#include "node/api/order_requests.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "formats/order_lists/order_list.h"
#include "formats/scenario/sections.h"
#include "formats/scenario/terms_reader.h"
#include "formats/values.h"
#include "node/api/shop_times.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Reads the fields that an amendment can change, and ignores any others.
AmendOrder read_given_terms(std::string id, const DocumentNode& node, const Scenario& calendar) {
  AmendOrder given{std::move(id)};
  if (const DocumentNode* due = node.find("due")) given.due = read_shop_due(*due, calendar);
  if (const DocumentNode* due_in = node.find("due_in"))
    given.due_in = read_shop_duration(*due_in, calendar);
  if (given.due && given.due_in) throw node.error("give 'due' or 'due_in', not both");
  if (const DocumentNode* quantity = node.find("quantity"))
    given.quantity = read_quantity(*quantity);
  for (std::size_t i = 0; i < kCostFields.size(); ++i) {
    if (const DocumentNode* cost = node.find(kCostFields.at(i).key))
      given.costs.at(i) = read_number(*cost);
  }
  return given;
}

Fields order_fields(const DocumentNode& node) {
  return {node, "an order", with_terms_keys({"order", "product", "due", "due_in", "done"})};
}

AddOrder read_order_called(std::string id, const DocumentNode& node, const Scenario& calendar) {
  const Fields fields = order_fields(node);
  const AmendOrder given = read_given_terms({}, node, calendar);
  AddOrder order{std::move(id), read_name(fields["product"]), given.due.value_or(kNever),
                 given.due_in, read_terms(fields)};
  if (const DocumentNode* done = fields.find("done")) {
    for (const DocumentNode& operation : done->items()) order.done.push_back(operation.text());
  }
  return order;
}

class OrderListBuilder {
 public:
  OrderListBuilder(OrderList::Existing existing, std::string_view repeat_remedy)
      : existing_(existing), repeat_remedy_(repeat_remedy) {}

  void add(AddOrder order, const DocumentNode& row, const Scenario& calendar) {
    if (!ids_.insert(order.id).second)
      throw row.error(
          fmt::format("the order id {} is repeated; {}", quote(order.id), repeat_remedy_));
    std::optional<AmendOrder> update;
    if (existing_ == OrderList::Existing::amend) update = read_given_terms(order.id, row, calendar);
    list_.rows.push_back({std::move(order), std::move(update)});
    list_.locations.push_back(row.location);
  }

  OrderList finish(std::vector<std::string> notes) {
    list_.notes = std::move(notes);
    return std::move(list_);
  }

 private:
  OrderList::Existing existing_;
  std::string_view repeat_remedy_;
  std::set<std::string> ids_;
  OrderList list_;
};

void set_location(DocumentNode& node, const SourceLocation& location) {
  node.location = location;
  for (DocumentNode& child : node.children) set_location(child, location);
}

}  // namespace

AddOrder read_new_order(const DocumentNode& node, const Scenario& calendar) {
  return read_order_called(read_name(order_fields(node)["order"]), node, calendar);
}

QuoteOrder read_quote(const DocumentNode& node, const Scenario& calendar) {
  const DocumentNode* id = order_fields(node).find("order");
  return {read_order_called(id == nullptr ? "" : read_name(*id), node, calendar)};
}

AmendOrder read_amendment(std::string id, const DocumentNode& node, const Scenario& calendar) {
  const Fields fields(node, "an amendment", with_terms_keys({"due", "due_in"}));
  AmendOrder amend = read_given_terms(std::move(id), node, calendar);
  bool is_empty = true;
  for (const DocumentNode& entry : node.entries()) {
    if (entry.key == "due" && entry.is_nothing() && !amend.due_in) amend.due = kNever;
    is_empty = is_empty && entry.is_nothing();
  }
  if (is_empty && !amend.due)
    throw node.error("there is nothing to change; give 'due', 'due_in', 'quantity' or a cost");
  return amend;
}

OrderList OrderList::of_sheet(std::string_view bytes, const std::string& name,
                              const SheetSettings& settings, Scenario calendar, Existing existing) {
  OrderListBuilder builder(existing, kRepeatedIdRemedy);
  std::vector<SheetRow> sheet_rows;
  std::size_t open_rows = 0;
  read_orders_for_shop(bytes, name, settings, calendar, [&](const ListedOrder& listed) {
    DocumentNode row = listed.node;
    const auto text = [&](std::string_view key) {
      const DocumentNode* cell = row.find(key);
      return cell != nullptr ? cell->value : "";
    };
    sheet_rows.push_back({text("id"), listed.other_id, text("product"), std::nullopt,
                          listed.ordered, listed.has_line_number, listed.has_cost_from_priority});
    if (listed.is_closed) return;
    sheet_rows.back().index = open_rows++;
    for (DocumentNode& cell : row.children) {
      if (cell.key == "due" && cell.is_scalar()) cell = with_plain_date(cell, calendar);
    }
    const Order order = read_order_without_product(row, calendar);
    builder.add({order.id, text("product"), order.due, {}, order.terms, order.done}, row, calendar);
  });
  OrderList list = builder.finish(std::move(calendar.notes));
  list.name = name;
  list.sheet_rows = std::move(sheet_rows);
  return list;
}

OrderList OrderList::of_array(const DocumentNode& array, const Scenario& calendar,
                              Existing existing) {
  if (array.kind != DocumentNode::Kind::list || array.children.empty())
    throw array.error("'orders' must be an array of at least one order");
  OrderListBuilder builder(existing, "give each order its own");
  for (std::size_t i = 0; i < array.children.size(); ++i) {
    DocumentNode row = array.children[i];
    set_location(row, {fmt::format("orders[{}]", i)});
    builder.add(read_new_order(row, calendar), row, calendar);
  }
  return builder.finish({});
}

InputError OrderList::refusal_of(std::size_t row, const std::string& reason) const {
  return {row < locations.size() ? locations[row] : SourceLocation(),
          fmt::format("{}. The {} orders above it are placed; fix the list and add it again",
                      reason, row)};
}

}  // namespace takt
