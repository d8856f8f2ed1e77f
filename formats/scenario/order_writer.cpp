#include "formats/scenario/order_writer.h"

#include <fmt/core.h>

#include "formats/scenario/product_writer.h"
#include "formats/scenario/yaml_text.h"
#include "formats/text_file.h"
#include "formats/values.h"
#include "shop/order_stream.h"

namespace takt {
namespace {

using Entries = std::vector<std::pair<std::string_view, std::string>>;

void add_costs(const Terms& terms, Entries& entries) {
  for (const CostField& cost : kCostFields) {
    if (terms.*cost.value != Terms().*cost.value)
      entries.emplace_back(cost.key, fmt::format("{}", terms.*cost.value));
  }
}

std::string order_yaml(const Order& order, const Scenario& scenario) {
  const ProductId product = order.product->id;
  Entries entries{{"id", yaml_scalar(order.id)}};
  if (product) entries.emplace_back("product", yaml_scalar(scenario.names.products[product]));
  entries.emplace_back("arrival", format_time(order.arrival, scenario.unit));
  if (order.due != kNever)
    entries.emplace_back("due", yaml_scalar(format_time_or_date(order.due, scenario)));
  if (order.terms.quantity != 1)
    entries.emplace_back("quantity", std::to_string(order.terms.quantity));
  add_costs(order.terms, entries);

  if (product) {
    YamlMap line;
    for (const auto& [key, value] : entries) line.add_yaml(key, value);
    return "  - " + line.text() + "\n";
  }
  std::string text;
  for (const auto& [key, value] : entries) {
    text += fmt::format("  {} {}: {}\n", text.empty() ? '-' : ' ', key, value);
  }
  return text + "    product:\n" + product_yaml(*order.product, scenario, "      ");
}

std::string arrivals_yaml(const Arrivals& arrivals, const Scenario& scenario) {
  const auto time = [&](const Distribution& distribution) {
    return yaml_scalar(format_time_distribution(distribution, scenario.unit));
  };
  const auto factor = [](const Distribution& distribution) {
    return yaml_scalar(format_factor_distribution(distribution));
  };
  Entries entries{{"every", time(arrivals.every)}};
  if (arrivals.count) entries.emplace_back("count", std::to_string(*arrivals.count));
  if (arrivals.until != kNever) {
    entries.emplace_back("until", format_time(arrivals.until, scenario.unit));
  }
  if (arrivals.change) {
    entries.emplace_back("change", fmt::format("{{after: {}, every: {}}}", arrivals.change->after,
                                               time(arrivals.change->every)));
  }
  YamlMap mix;
  for (const auto& share : arrivals.mix)
    mix.add(scenario.product_name(*share.product), share.weight);
  entries.emplace_back("mix", mix.text());
  entries.emplace_back("quantity", factor(arrivals.quantity));
  if (arrivals.allowance) entries.emplace_back("allowance", time(*arrivals.allowance));
  if (arrivals.work_factor) entries.emplace_back("work_factor", factor(*arrivals.work_factor));
  add_costs(arrivals.terms, entries);
  if (arrivals.rush_chance > 0) {
    entries.emplace_back("rush", fmt::format("{{chance: {}, keeps: {}}}", arrivals.rush_chance,
                                             arrivals.rush_keeps));
  }
  if (arrivals.cancel_chance > 0) {
    entries.emplace_back("cancel", fmt::format("{{chance: {}, after: {}}}", arrivals.cancel_chance,
                                               time(arrivals.cancel_after)));
  }
  std::string text = "arrivals:\n";
  for (const auto& [key, value] : entries) text += fmt::format("  {}: {}\n", key, value);
  return text;
}

void add_families(const Product& product, std::set<FamilyId>& families) {
  for (const Part& part : product.parts) {
    for (const Operation& operation : part.operations) families.insert(operation.family);
  }
}

void write_order(const Order& order, const Scenario& scenario, WrittenOrders& written) {
  written.yaml += order_yaml(order, scenario);
  if (order.cancel_at != kNever) written.cancellations[order.id] = order.cancel_at;
  if (!order.product->id) add_families(*order.product, written.families);
  if (written.yaml.size() > kLargestFile) {
    throw InputError(
        {}, fmt::format("the orders come to over {} MiB of text; use fewer", kLargestFile >> 20U));
  }
}

/// Whether a list of orders would not run as the arrivals do.
bool must_stay_arrivals(const Scenario& scenario) {
  OrderStream stream(scenario, OrderStream::Times::as_written);
  std::int64_t drawn = 0;
  while (drawn <= kMostOpenOrders && stream.next()) ++drawn;
  return drawn == 0 || (drawn > kMostOpenOrders && !stream.size());
}

}  // namespace

WrittenOrders write_orders(const Scenario& scenario) {
  WrittenOrders written{.cancellations = scenario.cancellations};
  for (const auto& product : scenario.products) add_families(*product, written.families);
  if (!scenario.arrivals) {
    for (const Order& order : scenario.orders) write_order(order, scenario, written);
  } else if (scenario.arrivals->compose || !must_stay_arrivals(scenario)) {
    // No file can say what a generator composes, so its orders are always listed.
    written.cancellations.clear();  // some may be of orders that never arrive
    OrderStream stream(scenario, OrderStream::Times::as_written);
    while (const auto order = stream.next()) write_order(*order, scenario, written);
  } else {
    written.yaml = arrivals_yaml(*scenario.arrivals, scenario);
    return written;
  }
  if (written.yaml.empty()) throw InputError({}, "no order arrives in time; run for longer");
  written.yaml.insert(0, "orders:\n");
  return written;
}

}  // namespace takt
