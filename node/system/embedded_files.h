#pragma once

#include <optional>
#include <string_view>

namespace takt {

/// Returns the text of a file from `node/http/pages/` or `deploy/`, given its name without a
/// folder. These files are built into the program, so that it works wherever it is copied. The
/// result is empty if no such file is built in. The view never becomes invalid.
std::optional<std::string_view> embedded_file(std::string_view name);

}  // namespace takt
