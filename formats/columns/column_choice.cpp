#include "formats/columns/column_choice.h"

#include <fmt/core.h>

#include <algorithm>

namespace takt {

bool ColumnChoice::uses(std::size_t column) const {
  return std::ranges::count(positions, column) > 0;
}

std::string how_to_name(Field field, TableKind kind) {
  return fmt::format("in 'columns', or with --column {}=HEADING", key_of(field, kind));
}

}  // namespace takt
