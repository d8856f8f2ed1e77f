#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

#include "formats/order_lists/order_list.h"
#include "formats/scenario/sections.h"
#include "formats/scenario/terms_reader.h"
#include "formats/scenario/work_in_progress_reader.h"
#include "formats/text_file.h"
#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Finds repeated order ids. It stores hashes, to avoid a copy of every id.
class OrderIds {
 public:
  void add(const DocumentNode& id, const std::vector<Order>& orders) {
    entries_.push_back(
        {std::hash<std::string>()(orders.back().id), orders.size() - 1, id.location.line});
    if (source_.empty()) source_ = id.location.source;
  }

  void refuse_repeats(const std::vector<Order>& orders, std::string_view remedy) {
    std::ranges::sort(entries_, [&](const Entry& a, const Entry& b) {
      return a.hash != b.hash
                 ? a.hash < b.hash
                 : std::tie(orders[a.order].id, a.order) < std::tie(orders[b.order].id, b.order);
    });
    const Entry* first = nullptr;
    for (std::size_t i = 1; i < entries_.size(); ++i) {
      const Entry& entry = entries_[i];
      if (entry.hash != entries_[i - 1].hash ||
          orders[entry.order].id != orders[entries_[i - 1].order].id)
        continue;
      if (first == nullptr || entry.order < first->order) first = &entry;
    }
    if (first == nullptr) return;
    throw InputError({source_, first->line}, fmt::format("the order id {} is repeated; {}",
                                                         quote(orders[first->order].id), remedy));
  }

 private:
  struct Entry {
    std::size_t hash;
    std::size_t order;
    int line;
  };

  std::vector<Entry> entries_;
  std::string source_;
};

void add_order(const DocumentNode& node, ProductReader& products, OrderIds& ids,
               WorkInProgressCheck& begun, Scenario& scenario) {
  Order& order = scenario.orders.emplace_back(read_order_without_product(node, scenario));
  ids.add(*node.find("id"), scenario.orders);
  order.product = products.read(*node.find("product"));
  if (order.terms.quantity > 1 &&
      order.product->critical_work().real() * order.terms.quantity.real() > kLongestTime.real())
    throw node.find("quantity")->bad_value("that is over 10,000 years of work, so lower it");
  begun.add(order, node, scenario.names);
}

Distribution read_gap(const DocumentNode& node, const Arrivals& arrivals,
                      const Scenario& scenario) {
  const Distribution gap = read_random_time(node, scenario);
  if (gap.mean() > 0 || arrivals.count) return gap;
  throw node.bad_value("write a time above 0, or give the arrivals a 'count'");
}

std::vector<Arrivals::Share> read_mix(const DocumentNode* node, const Scenario& scenario) {
  std::vector<Arrivals::Share> mix;
  if (node == nullptr) {
    for (const auto& product : scenario.products) mix.push_back({product});
    return mix;
  }
  for (const DocumentNode& entry : node->entries()) {
    const ProductId id = id_named(scenario.names.products, "product", entry.key, entry.location);
    const double weight = read_number(entry);
    if (weight > 0) mix.push_back({scenario.products[id.index()], weight});
  }
  if (mix.empty()) throw node->error("the mix is empty; give some product a share above 0");
  return mix;
}

void read_rush(const DocumentNode& node, Arrivals& arrivals) {
  if (!arrivals.allowance && !arrivals.work_factor) {
    throw node.error("rush orders need due dates; add 'allowance' or 'work_factor'");
  }
  if (node.is_scalar()) {
    arrivals.rush_chance = read_chance(node);
    return;
  }
  const Fields fields(node, "rush", {"chance", "keeps"});
  arrivals.rush_chance = read_chance(fields["chance"]);
  if (const DocumentNode* keeps = fields.find("keeps")) arrivals.rush_keeps = read_chance(*keeps);
}

/// Refuses the id of an order that can never arrive.
void check_order_id(const DocumentNode& node, const std::set<std::string_view>& listed,
                    const Scenario& scenario) {
  const std::string& id = node.text();
  if (scenario.arrivals) {
    const std::int64_t last_number = scenario.arrivals->count.value_or(kMaxNumber);
    const std::int64_t number = parse_integer(id).value_or(0);
    if (number >= 1 && number <= last_number && std::to_string(number) == id) return;
    throw node.bad_value(fmt::format("orders that arrive are numbered from 1 to {}", last_number));
  }
  if (!listed.contains(id)) {
    throw unknown_name(node.location, "order", id, {listed.begin(), listed.end()});
  }
}

}  // namespace

Order read_order_without_product(const DocumentNode& node, const Scenario& scenario) {
  static const auto keys =
      with_terms_keys({"id", "product", "arrival", "due", "done", "running", "release"});
  const Fields fields(node, "an order", keys);
  Order order{.id = read_name(fields["id"])};
  static_cast<void>(fields["product"]);
  if (const DocumentNode* arrival = fields.find("arrival"))
    order.arrival = read_instant(*arrival, scenario);
  if (const DocumentNode* due = fields.find("due")) order.due = read_due(*due, scenario);
  order.terms = read_terms(fields);
  read_work_in_progress(fields, scenario, order);
  return order;
}

void read_orders(const DocumentNode& node, ProductReader& products, Scenario& scenario) {
  if (node.items().empty()) throw node.error("there are no orders; list at least one");
  OrderIds ids;
  WorkInProgressCheck begun;
  for (const DocumentNode& item : node.items()) add_order(item, products, ids, begun, scenario);
  ids.refuse_repeats(scenario.orders, "give each order its own");
}

void read_order_file(const DocumentNode& node, const DocumentNode* settings,
                     const std::string& scenario_path, ProductReader& products,
                     Scenario& scenario) {
  const std::string path = std::filesystem::path(scenario_path).parent_path() / node.text();
  scenario.files.push_back(path);
  const DateOrder date_order = scenario.date_order;
  OrderIds ids;
  WorkInProgressCheck begun;
  read_order_list(read_file(path, node.location), path, SheetSettings::read(settings, date_order),
                  scenario, [&](const DocumentNode& row, std::size_t rows) {
                    scenario.orders.reserve(rows);
                    add_order(row, products, ids, begun, scenario);
                  });
  scenario.date_order = date_order;
  ids.refuse_repeats(scenario.orders, kRepeatedIdRemedy);
}

void read_arrivals(const DocumentNode& node, Scenario& scenario) {
  const Fields fields(node, "arrivals",
                      with_terms_keys({"every", "count", "until", "change", "mix", "allowance",
                                       "work_factor", "rush", "cancel"}));
  if (scenario.products.empty()) throw node.error("arrivals need 'products'; add at least one");
  Arrivals& arrivals = scenario.arrivals.emplace();
  if (const DocumentNode* count = fields.find("count")) arrivals.count = read_integer(*count, 1);
  if (const DocumentNode* until = fields.find("until"))
    arrivals.until = read_instant(*until, scenario);
  arrivals.every = read_gap(fields["every"], arrivals, scenario);
  if (const DocumentNode* value = fields.find("change")) {
    const Fields change(*value, "a change of demand", {"after", "every"});
    arrivals.change = {read_integer(change["after"], 0),
                       read_gap(change["every"], arrivals, scenario)};
  }
  arrivals.mix = read_mix(fields.find("mix"), scenario);
  if (const DocumentNode* quantity = fields.find("quantity")) {
    arrivals.quantity = read_factor(*quantity);
    if (arrivals.quantity.is_fixed()) read_quantity(*quantity);
  }
  if (const DocumentNode* allowance = fields.find("allowance")) {
    arrivals.allowance = read_random_time(*allowance, scenario);
  }
  if (const DocumentNode* factor = fields.find("work_factor"))
    arrivals.work_factor = read_factor(*factor);
  arrivals.terms = read_costs(fields);
  if (const DocumentNode* rush = fields.find("rush")) read_rush(*rush, arrivals);
  if (const DocumentNode* value = fields.find("cancel")) {
    const Fields cancel(*value, "cancel", {"chance", "after"});
    arrivals.cancel_chance = read_chance(cancel["chance"]);
    arrivals.cancel_after = read_random_time(cancel["after"], scenario);
  }
}

void read_events(const DocumentNode& node, Scenario& scenario) {
  std::set<std::string_view> listed;
  for (const Order& order : scenario.orders) listed.insert(order.id);
  for (const DocumentNode& event : node.items()) {
    const Fields fields(event, "an event", {"at", "breakdown", "repair", "cancel"});
    const Time at = read_instant(fields["at"], scenario);
    const DocumentNode* order = fields.find("cancel");
    const DocumentNode* machine = fields.find("breakdown");
    if ((order != nullptr) == (machine != nullptr || fields.find("repair") != nullptr)) {
      throw event.error(
          "an event is a breakdown or a cancellation; write {at, breakdown, repair} "
          "or {at, cancel}");
    }
    if (order != nullptr) {
      check_order_id(*order, listed, scenario);
      if (scenario.cancellations.emplace(order->value, at).second) continue;
      throw order->error(
          fmt::format("order {} is cancelled twice; remove one", quote(order->value)));
    }
    const MachineId id = read_id(&fields["breakdown"], scenario.names.machines, "machine");
    scenario.plant.machines[id.index()].breakdowns.push_back(
        {at, at + read_time(fields["repair"], scenario)});
  }
}

}  // namespace takt
