#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace takt {

/// Rows of cells, in columns as wide as their widest, a line each. `alignments` has a '<' or a '>'
/// for each column, to align it left or right.
std::string text_table(std::string_view alignments,
                       const std::vector<std::vector<std::string>>& rows);

}  // namespace takt
