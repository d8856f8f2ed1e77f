#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace takt {

/// Formats rows of UTF-8 cells as aligned columns, one line per row. `alignments` must have a '<'
/// (left) or a '>' (right) for each column. Control characters become spaces.
std::string text_table(std::string_view alignments,
                       const std::vector<std::vector<std::string>>& rows);

}  // namespace takt
