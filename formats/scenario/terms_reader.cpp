#include "formats/scenario/terms_reader.h"

#include "formats/values.h"

namespace takt {

std::vector<std::string_view> with_terms_keys(std::vector<std::string_view> others) {
  others.emplace_back("quantity");
  for (const CostField& cost : kCostFields) others.push_back(cost.key);
  return others;
}

Terms read_terms(const Fields& fields) {
  const DocumentNode* written = fields.find("quantity");
  const std::int64_t quantity = written != nullptr ? read_integer(*written, 1) : 1;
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
