#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "formats/sheets/sheet.h"

// Splits a decoded text file into cells, as people and report programs write it.
namespace takt {

/// The characters that may separate the cells of `text`, with the most common first. A space stands
/// for columns that are lined up with spaces.
std::string separators_to_try(std::string_view text);

/// Leaves out comments and ruled lines, removes blanks around cells, and splits a row again if it
/// was saved as one cell. Its assumptions are the sheet's notes. It throws `InputError`.
Sheet read_text_sheet(std::string_view text, char separator, const std::string& path);

/// The first `count` rows of that sheet. It stops at a row that `separator` cannot parse.
Sheet first_text_rows(std::string_view text, char separator, const std::string& path,
                      std::size_t count);

}  // namespace takt
