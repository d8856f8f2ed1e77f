#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "formats/columns/written_number.h"
#include "formats/tables/table.h"

// Detects how a table writes numbers, from its unambiguous cells. If a cell can still be read in
// two ways, the `InputError` names the setting that decides it.
namespace takt {

/// Detects the decimal mark of a table, and converts its numbers to a standard form.
class NumberLocale {
 public:
  /// Uses the table's setting `decimal` if there is one, and otherwise looks at `fields`. It adds
  /// its assumptions to the table's notes, and refuses one product's quantities in different units.
  /// The table must outlive this object.
  NumberLocale(const Table& table, const std::vector<Field>& fields);

  /// Returns a number with a decimal point, with no thousands separators, and with its sign in
  /// front. A quantity loses its unit, and a cost its currency; any other unit stays. A cell that
  /// is no number is returned as written.
  std::string plain(std::size_t row, Field field) const;

  /// The mark that is the decimal one in `number`, or 0 if it has none or nothing decides it.
  char decimal_mark_of(const WrittenNumber& number, Field field) const;

 private:
  void check_units(const std::vector<Field>& fields) const;

  const Table* table_;
  char decimal_;
  /// The fields that have a number such as 25, with no mark.
  std::vector<Field> with_bare_numbers_;
};

/// Warns if a spreadsheet has turned long ids in `field` into numbers such as 1.23E+11.
void check_ids(const Table& table, Field field);

}  // namespace takt
