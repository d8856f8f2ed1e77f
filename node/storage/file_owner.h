#pragma once

#include <filesystem>

namespace takt {

/// If this process runs as root, it gives a file or a folder that it has made to the user and the
/// group of the folder that contains it. So a command that is run as root leaves nothing behind
/// that the agent's own user cannot use. It follows no link, and ignores a path that does not
/// exist. It throws `std::system_error`.
void give_to_directory_owner(const std::filesystem::path& path);

}  // namespace takt
