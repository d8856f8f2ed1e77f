#include "node/wire/orders.h"

#include <algorithm>

#include "node/wire/routes.h"

namespace takt::wire {
namespace {

void check_tree(const std::vector<Part>& parts) {
  require(std::ranges::any_of(parts, &Part::is_job), "a product has no route");
  require(parts.front().parent == kNoPart, "a product's root has a parent");
  struct Ancestor {
    PartIndex part;
    std::size_t path_size;
  };
  std::vector<Ancestor> ancestors = {{0, 0}};
  std::size_t paths_size = 0;
  for (PartIndex i = 1; i < parts.size(); ++i) {
    while (!ancestors.empty() && ancestors.back().part != parts[i].parent) ancestors.pop_back();
    require(!ancestors.empty(), "part {} does not follow its parent", i);
    ancestors.push_back({i, ancestors.back().path_size + parts[i].name.size() + 1});
    // Each path repeats the names of its ancestors, so a small message could expand to huge paths.
    paths_size += ancestors.back().path_size;
    require(paths_size <= kMaxFrameBytes, "the paths of a product's parts are too long");
  }
}

}  // namespace

std::string encode_product(const Product& product, const NameResolver& names) {
  v1::Product out;
  out.set_name(names(product.id));
  for (const Part& part : product.parts) {
    v1::Product::Node& node = *out.add_parts();
    node.mutable_name()->assign(checked_text(part.name));
    if (part.parent != kNoPart) node.set_parent(part.parent);
    write_route(part, *node.mutable_route(), names);
    write_rates(part, node);
  }
  return serialize(out);
}

std::shared_ptr<const Product> decode_product(const std::string& bytes, NameResolver& names) {
  const auto in = parse<v1::Product>(bytes);
  auto product = std::make_shared<Product>();
  product->id = names.product_or_none(in.name());
  Duration work;
  for (const v1::Product::Node& node : in.parts()) {
    Part& part = product->parts.emplace_back();
    part.name = checked_text(node.name());
    if (node.has_parent()) part.parent = node.parent();
    read_route(node.route(), part, names, work);
    read_rates(node, part);
  }
  check_tree(product->parts);
  product->derive();
  return product;
}

void write(const Order& order, v1::Order& out, Context& context) {
  std::ranges::for_each(order.product->parts, require_drawn);
  out.mutable_id()->assign(checked_text(order.id));
  out.set_product(context.products.bytes_of(
      order.product, [&] { return encode_product(*order.product, context.names); }));
  out.set_arrival(order.arrival.micros());
  write_due(order.due, out);
  write_terms(order.terms, out);
  if (const std::optional<Time> release = order.fixed_release()) out.set_release(release->micros());
  for (const std::string& name : order.done) out.add_done()->assign(checked_text(name));
}

std::shared_ptr<const Order> read(const v1::Order& in, Context& context) {
  require(!in.id().empty(), "an order has no id");
  const Quantity quantity = read_quantity(in);
  require(quantity > 0, "an order's quantity is {}", quantity.text());
  auto order = std::make_shared<Order>();
  order->id = checked_text(in.id());
  order->product = context.products.value_of(
      in.product(), [&] { return decode_product(in.product(), context.names); });
  std::ranges::for_each(order->product->parts, require_drawn);
  order->arrival = read_time(in.arrival());
  order->due = read_due(in);
  order->terms = read_terms(in);
  if (in.has_release()) order->release = read_time(in.release());
  for (const std::string& name : in.done()) order->done.emplace_back(checked_text(name));
  return order;
}

void write(const Interval& window, v1::Window& out) {
  out.set_start(window.from.micros());
  if (window.to != kNever) out.set_end(window.to.micros());
}

Interval read(const v1::Window& in) {
  return {read_time(in.start()), in.has_end() ? read_time(in.end()) : kNever};
}

void write(const Promise& promise, v1::Promise& out) {
  out.set_date(promise.date.micros());
  out.set_earliest(promise.earliest.micros());
  out.set_latest(promise.latest.micros());
  out.set_estimate(promise.is_estimate);
}

Promise read(const v1::Promise& in) {
  return {read_time(in.date()), read_time(in.earliest()), read_time(in.latest()), in.estimate()};
}

}  // namespace takt::wire
