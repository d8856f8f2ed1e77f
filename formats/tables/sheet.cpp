#include "formats/tables/sheet.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text_file.h"

namespace takt {

void Sheet::add(const std::vector<std::string>& cells, int line) {
  if (std::ranges::all_of(cells, &std::string::empty)) return;
  rows_.push_back({static_cast<std::uint32_t>(starts_.size() - 1), line});
  for (const std::string& cell : cells) {
    text_ += cell;
    starts_.push_back(static_cast<std::uint32_t>(text_.size()));
    if (text_.size() <= kMaxFileBytes && starts_.size() <= kMaxCells) continue;
    throw InputError({source_, line},
                     fmt::format("the sheet contains over {} MiB of text, or {} cells; split it",
                                 kMaxFileBytes >> 20U, kMaxCells));
  }
}

}  // namespace takt
