#pragma once

#include <filesystem>
#include <string>

#include "shop/scenario.h"

namespace takt {

/// Writes a computer's `systemd/` folder and `install.sh` into `folder`. `program` is the path of
/// `takt` on that computer. It throws `std::system_error` if it cannot write a file.
void write_units(const std::filesystem::path& folder, const Computer& computer,
                 const std::string& program);

}  // namespace takt
