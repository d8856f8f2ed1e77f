#include "formats/columns/cell_content.h"

#include <string>

#include "formats/columns/written_number.h"
#include "formats/date_numbers.h"
#include "formats/date_spellings.h"
#include "formats/scanner.h"
#include "formats/time_spellings.h"
#include "shop/text.h"

namespace takt {

bool is_date_cell(std::string_view cell) {
  return parse_written_date(cell).readings.is_date() || is_null_date(cell) || parse_week(cell) ||
         parse_written_date(cell, DateLayout::short_year_first).readings.is_date() ||
         parse_written_date(cell, DateLayout::dotted_month_first).readings.is_date() ||
         (!is_number_cell(cell) && with_year(cell, 2000));
}

bool is_date_number_cell(std::string_view cell) {
  if (const auto marked = with_date_marks(cell); marked && is_date_cell(*marked)) return true;
  const auto number = WrittenNumber::of(cell);
  if (!number || !number->unit.empty()) return false;
  const auto date = date_of_number(number->plain(0));
  return date && is_modern(*date);
}

bool is_time_cell(std::string_view cell) {
  if (parse_written_time(cell)) return !parse_duration(cell, TimeUnit::minute);
  const auto date = parse_date(cell).in(DateOrder::unknown);
  return date && date->has_time && date->since_1970 < kDay && !is_null_date(cell);
}

bool is_time_number_cell(std::string_view cell) {
  const auto number = WrittenNumber::of(cell);
  if (!number || !number->unit.empty() || number->is_negative || number->has_groups) return false;
  const std::size_t most_digits = number->decimal == 0 ? 6 : 2;
  return number->whole.size() <= most_digits &&
         value_of_digits(number->whole) <= (number->decimal == 0 ? 240'000 : 24);
}

bool is_number_cell(std::string_view cell) {
  if (is_digits(cell)) return true;
  const auto number = WrittenNumber::of(cell);
  return number && (number->unit.empty() || number->has_currency() || number->has_pieces() ||
                    number->has_measure());
}

}  // namespace takt
