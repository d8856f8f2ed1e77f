#include "formats/order_lists/product_names.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/names.h"
#include "shop/text.h"

namespace takt {
namespace {

/// SAP pads a material number with zeros, and a spreadsheet drops them or adds ".0".
std::string product_key(std::string_view name) {
  std::string key = fold_name(name);
  const std::size_t digits = key.size() - (key.ends_with(".0") ? 2 : 0);
  if (digits == 0 || key.find_first_not_of("0123456789") < digits) return key;
  key.resize(digits);
  return key.substr(std::min(key.find_first_not_of('0'), digits - 1));
}

/// Returns the keys of the code and the name in Odoo's "[CODE] Name", or none for other text.
std::vector<std::string> keys_of_parts(std::string_view name) {
  const std::size_t end = name.find(']');
  if (!name.starts_with('[') || end == std::string_view::npos) return {};
  return {product_key(name.substr(1, end - 1)), product_key(name.substr(end + 1))};
}

}  // namespace

ProductNames::ProductNames(const Table& table, const std::vector<std::string>& names)
    : table_(&table), names_(&names) {
  for (const std::string& name : names) matches_[name] = {name};
}

const ProductNames::Names& ProductNames::matches(std::string_view cell) {
  const auto [entry, is_new] = matches_.try_emplace(cell);
  if (is_new && !cell.empty()) entry->second = search(cell);
  return entry->second;
}

ProductNames::Names ProductNames::search(std::string_view cell) {
  if (by_name_.empty()) {
    for (const std::string& name : *names_) {
      by_name_[product_key(name)].push_back(name);
      for (const std::string& key : keys_of_parts(name)) by_part_[key].push_back(name);
    }
  }
  Names found;
  const auto look_up = [&](const Index& index, const std::string& key) {
    const auto entry = index.find(key);
    if (entry == index.end()) return;
    for (const std::string_view name : entry->second) {
      if (found.size() < 2 && std::ranges::count(found, name) == 0) found.push_back(name);
    }
  };
  const std::string key = product_key(cell);
  look_up(by_name_, key);
  if (!found.empty()) return found;
  look_up(by_part_, key);
  for (const std::string& part : keys_of_parts(cell)) look_up(by_name_, part);
  return found;
}

std::string_view ProductNames::find(std::size_t row) {
  const std::string_view cell = table_->cell(row, Field::product);
  const Names& found = matches(cell);
  return found.size() == 1 ? found.front() : cell;
}

void ProductNames::use(std::size_t row) {
  const std::string_view cell = table_->cell(row, Field::product);
  const Names& found = matches(cell);
  if (found.size() > 1) {
    throw InputError(table_->location(row),
                     fmt::format("the product {} may be {} or {}; write one of these exactly",
                                 quote(cell), quote(found[0]), quote(found[1])));
  }
  if (found.empty() || found.front() == cell) return;
  if (!respelled_) example_ = found.front();
  respelled_.add(row, Field::product);
}

void ProductNames::report() const {
  if (!respelled_) return;
  table_->note(fmt::format("products are matched to names that are written differently ({}, is {})",
                           respelled_.text(*table_), quote(example_)));
}

}  // namespace takt
