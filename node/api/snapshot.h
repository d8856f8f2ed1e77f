#pragma once

#include <filesystem>
#include <string>

#include "coordinator/shop_picture.h"

namespace takt {

/// Writes the open orders and the machines of a running shop as a scenario, on the shop's own time
/// axis. docs/scenario.md describes the result. If the request is `plant_only`, it returns the text
/// for `parse_plant` instead. The ids in `picture` belong to `names`.
///
/// It reads a file, and its time grows with the open orders, so call it on a worker thread, with a
/// copy of the names. It throws `InputError` if the coordinator's folder lacks that file.
std::string snapshot_text(const ShopPicture& picture, const Names& names,
                          const std::filesystem::path& coordinator_directory);

}  // namespace takt
