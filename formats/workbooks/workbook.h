#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/sheets/sheet.h"

// Recognizes a workbook by its content, and reads the cells of its sheets as text.
namespace takt {

/// One sheet of a workbook, whose cells may not have been read yet.
struct WorkbookTab {
  std::string name;
  bool is_hidden = false;
  /// Call it at most once. It throws `InputError` if the sheet is damaged or too large.
  /// workbook_cell.h says how values are written.
  std::function<Sheet()> read;
};

/// Returns the sheets of the workbook in `bytes`, with the visible ones first. It returns none if
/// the bytes are no workbook, and so may be CSV. The bytes must outlive the result, which one
/// thread at a time may use. The last three arguments are those of `decode_any_text`. It throws
/// `InputError` for a workbook that is damaged, or of a kind that is not read.
std::vector<WorkbookTab> open_workbook(std::string_view bytes, const std::string& path,
                                       const std::string& encoding,
                                       const std::vector<std::string>& expected,
                                       std::vector<std::string>& notes);

}  // namespace takt
