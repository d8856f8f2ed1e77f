#pragma once

#include <string>
#include <string_view>

#include "formats/sheets/sheet.h"
#include "formats/workbooks/number_format.h"

// Turns the typed values of a workbook into text that means the same in any locale.
namespace takt {

struct WorkbookCell {
  std::string text;
  CellMark mark = CellMark::none;
};

/// Trims `text`, and makes each line break a "\n".
WorkbookCell text_cell(std::string_view text);
WorkbookCell boolean_cell(std::string_view value);
WorkbookCell error_cell(std::string_view text);
WorkbookCell uncalculated_cell(std::string_view formula);

/// A stored number, as what its format shows. A date becomes ISO 8601, and a time or a duration
/// starts with its hours. Any other number gets a decimal point, at most 15 digits unless it is
/// whole, and the leading zeros of its format. It never has exactly three decimals, because those
/// could be mistaken for thousands. If `value` is no number, it is taken as text.
WorkbookCell number_cell(std::string_view value, NumberFormat format,
                         bool counts_from_1904 = false);
/// The same for a date, a time or a duration that is stored in ISO 8601.
WorkbookCell iso_cell(std::string_view value, NumberFormat format);
/// A stored number whose format is known only by the text that the cell shows. If `value` is no
/// number, that text is used.
WorkbookCell shown_number_cell(std::string_view value, std::string_view shown);

/// Appends a Unicode code point as UTF-8. It must be neither a surrogate nor above 0x10FFFF.
void append_character(std::string& text, char32_t character);
/// Reads digits in base 16, and returns -1 for other text.
int parse_hex(std::string_view digits);

}  // namespace takt
