#pragma once

#include <filesystem>
#include <string>

#include "shop/scenario.h"

namespace takt {

/// Writes a host's `systemd/` and `install.sh` in `folder`. `program` is the path of takt there.
void write_units(const std::filesystem::path& folder, const Computer& host,
                 const std::string& program);

}  // namespace takt
