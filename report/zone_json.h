#pragma once

#include <optional>
#include <string>

#include "formats/json.h"

namespace takt {

/// Describes a time zone for a web page: its `name`, and shop time 0 as `start`, in milliseconds
/// since 1970. It returns null if there is no start or no zone.
Json zone_json(std::optional<Duration> start, const std::string& zone, Duration start_fold);

}  // namespace takt
