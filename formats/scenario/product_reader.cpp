#include "formats/scenario/product_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/scenario/route_reader.h"
#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace {

InputError too_deep(const DocumentNode& node) {
  return node.error(fmt::format("parts are nested over {} deep; flatten them", kMaxPartDepth));
}

/// Ensures that sums over the product's tree fit in 64 bits, and that recursion over it cannot
/// overflow the stack.
void check_size(const Product& product, const DocumentNode& node) {
  double work = 0;
  std::vector<std::size_t> depths;
  for (const Part& part : product.parts) {
    depths.push_back(part.parent == kNoPart ? 0 : depths[part.parent] + 1);
    if (depths.back() > kMaxPartDepth) throw too_deep(node);
    for (const Operation& operation : part.operations) {
      work += std::ranges::max(operation.times, {}, &MachineTime::time).time.real();
    }
  }
  if (work > kLongestTime.real()) {
    throw node.error("this product has over 10,000 years of work; lower its times");
  }
}

void inherit_rates(std::vector<Part>& parts) {
  for (Part& part : parts) {
    if (part.parent == kNoPart) continue;
    if (!part.fatigue) part.fatigue = parts[part.parent].fatigue;
    if (!part.recovery) part.recovery = parts[part.parent].recovery;
  }
}

}  // namespace

ProductReader::ProductReader(const DocumentNode* section, Scenario& scenario)
    : scenario_(&scenario) {
  if (section == nullptr) return;
  definitions_ = section->entries();
  for (const DocumentNode& entry : definitions_) scenario.names.products.intern(read_key(entry));
  scenario.products.resize(definitions_.size());
  for (std::size_t i = 0; i < definitions_.size(); ++i)
    named(ProductId(i), definitions_[i].location);
}

std::shared_ptr<const Product> ProductReader::read(const DocumentNode& node) {
  if (!node.is_scalar()) return build(node, {});
  return named(read_id(&node, scenario_->names.products, "product"), node.location);
}

std::shared_ptr<const Product> ProductReader::named(ProductId id, const SourceLocation& location) {
  std::shared_ptr<const Product>& product = scenario_->products[id.index()];
  if (product) return product;

  const auto& names = scenario_->names.products;
  std::string cycle;
  for (auto link = std::ranges::find(being_read_, id); link != being_read_.end(); ++link) {
    cycle += names[*link] + " -> ";
  }
  if (!cycle.empty()) {
    throw InputError(location,
                     fmt::format("product {} contains itself: {}{}; remove one of these parts",
                                 quote(names[id]), cycle, names[id]));
  }
  being_read_.push_back(id);
  if (being_read_.size() > kMaxPartDepth + 1) throw too_deep(definitions_[id.index()]);
  product = build(definitions_[id.index()], id);
  being_read_.pop_back();
  return product;
}

std::shared_ptr<const Product> ProductReader::build(const DocumentNode& node, ProductId id) {
  auto product = std::make_shared<Product>();
  product->id = id;
  add_parts(node, kNoPart, product->parts);
  check_size(*product, node);
  inherit_rates(product->parts);
  product->derive();
  return product;
}

void ProductReader::add_parts(const DocumentNode& node, PartIndex parent,
                              std::vector<Part>& parts) {
  if (node.is_scalar()) {
    copy_parts(node, parent, parts);
    return;
  }
  const Fields fields(node, "a product", {"route", "parts", "fatigue", "recovery"});
  const auto index = static_cast<PartIndex>(parts.size());
  Part& part = parts.emplace_back(Part{.parent = parent});
  if (const DocumentNode* route = fields.find("route")) read_route(*route, *scenario_, part);
  if (const DocumentNode* fatigue = fields.find("fatigue")) part.fatigue = read_number(*fatigue);
  if (const DocumentNode* recovery = fields.find("recovery"))
    part.recovery = read_number(*recovery);

  const DocumentNode* below = fields.find("parts");
  const auto entries = below == nullptr ? std::span<const DocumentNode>() : below->entries();
  if (!part.is_job() && entries.empty()) {
    throw node.error(fmt::format("{} has no operation; give it a route or parts", quote(node.key)));
  }
  for (const DocumentNode& entry : entries) {
    const std::size_t first = parts.size();
    if (++depth_ > kMaxPartDepth) throw too_deep(entry);
    add_parts(entry, index, parts);
    --depth_;
    parts[first].name = without_slash(read_key(entry), entry.location);
    if (parts.size() > kMaxParts) {
      throw entry.error(fmt::format("this product has over {} parts; split it", kMaxParts));
    }
  }
}

void ProductReader::copy_parts(const DocumentNode& node, PartIndex parent,
                               std::vector<Part>& parts) {
  const auto offset = static_cast<PartIndex>(parts.size());
  const std::shared_ptr<const Product> source = read(node);
  for (Part part : source->parts) {
    part.parent = part.parent == kNoPart ? parent : part.parent + offset;
    copied_ += 1 + part.operations.size();
    parts.push_back(std::move(part));
  }
  if (copied_ > kMaxCopied) {
    throw node.error(
        fmt::format("products named as parts expand to over {} parts and operations; "
                    "use fewer",
                    kMaxCopied));
  }
}

}  // namespace takt
