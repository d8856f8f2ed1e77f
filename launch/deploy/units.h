#pragma once

#include <filesystem>
#include <string>

#include "shop/scenario.h"

namespace takt {

/// Returns the name that a process's unit gives to `takt agent`. It is the process's address,
/// unless that is too long for the name of a unit. It is then the start of the address, and a hash.
std::string unit_argument(const std::string& peer_name);

/// Writes a computer's `systemd/` folder and `install.sh` into `folder`. `program` is the path of
/// `takt` on that computer. It throws `std::system_error` if it cannot write a file.
void write_units(const std::filesystem::path& folder, const Computer& computer,
                 const std::string& program);

}  // namespace takt
