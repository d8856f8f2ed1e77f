#pragma once

#include <optional>
#include <string_view>

namespace takt {

/// The text of a page, or of a file in `deploy/`, by its name alone. They are built into the
/// program, so that it works wherever it is copied.
std::optional<std::string_view> embedded_file(std::string_view name);

}  // namespace takt
