#include "formats/scenario/order_writer.h"

#include <fmt/core.h>

#include "formats/scenario/product_writer.h"
#include "formats/text_file.h"
#include "formats/values.h"
#include "formats/yaml_writer.h"
#include "shop/order_stream.h"

namespace takt {
namespace {

void add_costs(const Terms& terms, Yaml& map) {
  for (const CostField& cost : kCostFields) {
    if (terms.*cost.value != Terms().*cost.value) map.add(cost.key, terms.*cost.value);
  }
}

Yaml running_yaml(const Order& order, const Scenario& scenario) {
  Yaml list = Yaml::list();
  for (const auto& [operation, machine, left] : order.running) {
    list.add(Yaml::map()
                 .add("operation", operation)
                 .add("machine", scenario.names.machines[machine])
                 .add("left", format_duration(left, scenario.unit)));
  }
  return list;
}

Yaml order_yaml(const Order& order, const Scenario& scenario) {
  const ProductId product = order.product->id;
  Yaml map = Yaml::map(product ? Yaml::Layout::flow : Yaml::Layout::block);
  map.add("id", order.id);
  if (product) map.add("product", scenario.names.products[product]);
  map.add("arrival", format_time(order.arrival, scenario.unit));
  if (order.due != kNever) map.add("due", format_time_or_date(order.due, scenario));
  if (order.terms.quantity != 1) map.add("quantity", order.terms.quantity.text());
  add_costs(order.terms, map);
  if (order.release) map.add("release", format_time(*order.release, scenario.unit));
  if (!order.done.empty()) map.add("done", Yaml::list_of(order.done));
  if (!order.running.empty()) map.add("running", running_yaml(order, scenario));
  if (!product) map.add("product", product_yaml(*order.product, scenario));
  return map;
}

Yaml arrivals_yaml(const Arrivals& arrivals, const Scenario& scenario) {
  const auto time = [&](const Distribution& distribution) {
    return format_time_distribution(distribution, scenario.unit);
  };
  Yaml map = Yaml::map(Yaml::Layout::block);
  map.add("every", time(arrivals.every));
  if (arrivals.count) map.add("count", *arrivals.count);
  if (arrivals.until != kNever) map.add("until", format_time(arrivals.until, scenario.unit));
  if (const auto& change = arrivals.change)
    map.add("change", Yaml::map().add("after", change->after).add("every", time(change->every)));
  Yaml mix = Yaml::map();
  for (const auto& share : arrivals.mix)
    mix.add(scenario.product_name(*share.product), share.weight);
  map.add("mix", std::move(mix));
  map.add("quantity", format_factor_distribution(arrivals.quantity));
  if (arrivals.allowance) map.add("allowance", time(*arrivals.allowance));
  if (arrivals.work_factor)
    map.add("work_factor", format_factor_distribution(*arrivals.work_factor));
  add_costs(arrivals.terms, map);
  if (arrivals.rush_chance > 0)
    map.add("rush",
            Yaml::map().add("chance", arrivals.rush_chance).add("keeps", arrivals.rush_keeps));
  if (arrivals.cancel_chance > 0) {
    map.add("cancel", Yaml::map()
                          .add("chance", arrivals.cancel_chance)
                          .add("after", time(arrivals.cancel_after)));
  }
  return map;
}

void add_families(const Product& product, std::set<FamilyId>& families) {
  for (const Part& part : product.parts) {
    for (const Operation& operation : part.operations) families.insert(operation.family);
  }
}

void write_order(const Order& order, const Scenario& scenario, YamlListWriter& list,
                 WrittenOrders& written) {
  list.add(order_yaml(order, scenario));
  if (order.cancel_at != kNever) written.cancellations[order.id] = order.cancel_at;
  if (!order.product->id) add_families(*order.product, written.families);
  if (list.size() > kMaxFileBytes) {
    throw InputError(
        {}, fmt::format("the orders need over {} MiB of text; use fewer", kMaxFileBytes >> 20U));
  }
}

/// Whether a list of orders could behave differently from the arrivals, or would be empty.
bool must_stay_arrivals(const Scenario& scenario) {
  OrderStream stream(scenario, OrderStream::Times::as_written);
  std::int64_t drawn = 0;
  while (drawn <= kMaxOpenOrders && stream.next()) ++drawn;
  return drawn == 0 || (drawn > kMaxOpenOrders && !stream.size());
}

}  // namespace

WrittenOrders write_no_orders(const Scenario& scenario) {
  WrittenOrders written{.yaml = "\norders: []\n"};
  for (const auto& product : scenario.products) add_families(*product, written.families);
  return written;
}

WrittenOrders write_orders(const Scenario& scenario) {
  WrittenOrders written = write_no_orders(scenario);
  written.cancellations = scenario.cancellations;
  YamlListWriter list("orders");
  if (!scenario.arrivals) {
    for (const Order& order : scenario.orders) write_order(order, scenario, list, written);
  } else if (scenario.arrivals->compose || !must_stay_arrivals(scenario)) {
    // A file cannot express `compose`, so those orders are always listed. The cancellations are
    // collected again, because some may refer to orders that never arrive.
    written.cancellations.clear();
    OrderStream stream(scenario, OrderStream::Times::as_written);
    while (const auto order = stream.next()) write_order(*order, scenario, list, written);
  } else {
    written.yaml = yaml_section("arrivals", arrivals_yaml(*scenario.arrivals, scenario));
    return written;
  }
  if (list.empty()) throw InputError({}, "no order arrives in time; run for longer");
  written.yaml = list.section();
  return written;
}

}  // namespace takt
