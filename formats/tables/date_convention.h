#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "formats/date_spellings.h"
#include "formats/tables/table.h"

// Detects the order of day, month and year in a table's dates.
namespace takt {

struct DateConvention {
  DateLayout layout = DateLayout::usual;
  /// It is `unknown` if no date depends on it.
  DateOrder order = DateOrder::unknown;
  /// The fields whose dates are digits alone, in a form that `with_date_marks` takes.
  std::vector<Field> unmarked;

  WrittenDate parse(std::string_view cell, Field field) const { return parse(cell, field, layout); }
  WrittenDate parse(std::string_view cell, Field field, DateLayout in_layout) const;

  /// Uses the table's setting `date_order` if there is one, and otherwise what the dates show.
  /// `near` is a date that they should be close to. It throws `InputError` if they contradict each
  /// other, or are ambiguous with nothing to decide between the orders.
  static DateConvention of(const Table& table, const std::vector<Field>& fields,
                           std::optional<Duration> near);
};

}  // namespace takt
