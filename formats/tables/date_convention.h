#pragma once

#include <optional>
#include <vector>

#include "formats/date_spellings.h"
#include "formats/tables/table.h"

// Detects the order of day, month and year in a table's dates.
namespace takt {

struct DateConvention {
  DateLayout layout = DateLayout::usual;
  /// It is `unknown` if no date depends on it.
  DateOrder order = DateOrder::unknown;

  /// Uses the table's setting `date_order` if there is one, and otherwise what the dates show.
  /// `near` is a date that they should be close to. It throws `InputError` if they contradict each
  /// other, or are ambiguous with nothing to decide between the orders.
  static DateConvention of(const Table& table, const std::vector<Field>& fields,
                           std::optional<Duration> near);
};

}  // namespace takt
