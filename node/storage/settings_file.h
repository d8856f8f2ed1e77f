#pragma once

#include <string>
#include <string_view>

#include "node/storage/state_directory.h"

// The file `settings.pb`: an encoded frame, and then its checksum. The checksum is a Protobuf field
// that no schema defines, so every release can read the file. The files of 0.1 have none.
namespace takt {

/// It throws `std::system_error`.
void write_settings_file(const NodeDirectory& node_directory, std::string_view frame);
/// Returns the frame. It throws `InputError` if the file is missing, or its checksum is wrong.
std::string read_settings_file(const NodeDirectory& node_directory);

}  // namespace takt
