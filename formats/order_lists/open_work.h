#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/tables/locale_detection.h"
#include "formats/tables/row_tally.h"
#include "formats/tables/table.h"

namespace takt {

/// What is still to be made of one row of an order list.
struct OpenQuantity {
  /// As a scenario would write it. It is empty if the row gives no quantity.
  std::string text;
  /// It is set if some of the order may already be made, and is the quantity before that. It is
  /// infinite if the list gives only the open quantity.
  std::optional<double> ordered;
};

/// Decides from a row's status and quantities whether it is still to be made, and how much of it.
/// Both arguments must outlive it.
class OpenWork {
 public:
  OpenWork(const Table& table, const NumberLocale& numbers) : table_(&table), numbers_(&numbers) {}

  /// Returns nothing if the row is closed, or has nothing left. Its status is in `status_row`. It
  /// throws `InputError` for a made or open quantity that is not a number.
  std::optional<OpenQuantity> read(std::size_t row, std::size_t status_row);

  /// Adds the notes. Call it after the last row.
  void report() const;

 private:
  std::optional<RowStatus> status_in(std::size_t row);
  std::optional<double> number_in(std::size_t row, Field field) const;
  std::optional<OpenQuantity> quantity_in(std::size_t row);

  const Table* table_;
  const NumberLocale* numbers_;
  std::unordered_map<std::string_view, std::optional<RowStatus>> statuses_;
  std::vector<std::string_view> unknown_words_;
  RowTally closed_;
  RowTally unknown_;
  RowTally held_;
  RowTally drafts_;
  RowTally started_;
  RowTally reduced_;
  RowTally nothing_left_;
  RowTally negative_;
  RowTally made_of_nothing_;
};

}  // namespace takt
