#include "formats/scenario/terms_reader.h"

#include <fmt/core.h>

#include "formats/values.h"

namespace takt {

std::vector<std::string_view> with_terms_keys(std::vector<std::string_view> others) {
  others.emplace_back("quantity");
  for (const CostField& cost : kCostFields) others.push_back(cost.key);
  return others;
}

Quantity read_quantity(const DocumentNode& node, Quantity least) {
  const std::optional<Quantity> quantity = parse_quantity(node.text());
  if (quantity && *quantity >= least && *quantity <= kMaxNumber) return *quantity;
  throw node.bad_value(fmt::format("write a number from {} to {}", least.text(), kMaxNumber));
}

Terms read_terms(const Fields& fields) {
  const DocumentNode* written = fields.find("quantity");
  const Quantity quantity = written != nullptr ? read_quantity(*written) : 1;
  Terms terms = read_costs(fields);
  terms.quantity = quantity;
  return terms;
}

Terms read_costs(const Fields& fields) {
  Terms terms;
  for (const CostField& cost : kCostFields) {
    if (const DocumentNode* written = fields.find(cost.key))
      terms.*cost.value = read_number(*written);
  }
  return terms;
}

}  // namespace takt
