#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/tables/row_tally.h"
#include "formats/tables/table.h"

namespace takt {

/// Finds the product that a cell means, although an ERP system writes it in another way: in another
/// case or Unicode form, with other spaces, with or without leading zeros, or as "[CODE] Name".
/// Both arguments must outlive it.
class ProductNames {
 public:
  ProductNames(const Table& table, const std::vector<std::string>& names);

  /// Returns the name of the only product that fits the row's cell, or else the cell. An exact name
  /// always wins.
  std::string_view find(std::size_t row);
  /// Call it for a row that is used. It counts the row for the note, and throws `InputError` if
  /// several products fit.
  void use(std::size_t row);

  /// Adds the note. Call it after the last row.
  void report() const;

 private:
  using Names = std::vector<std::string_view>;
  using Index = std::unordered_map<std::string, Names>;

  const Names& matches(std::string_view cell);
  Names search(std::string_view cell);

  const Table* table_;
  const std::vector<std::string>* names_;
  std::unordered_map<std::string_view, Names> matches_;
  /// These are made for the first cell that is not an exact name. `by_part_` has the codes and the
  /// names of products that are called "[CODE] Name".
  Index by_name_;
  Index by_part_;
  RowTally respelled_;
  std::string_view example_;
};

}  // namespace takt
