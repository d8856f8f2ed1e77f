#pragma once

#include <string>
#include <vector>

#include "shop/calendar.h"
#include "shop/formats/node.h"

namespace takt {

/// Reads shifts such as "mon-fri 06:00-22:00", "sat,sun 00:00-24:00" and "22:00-06:00". `start` is
/// the date of time 0. It throws `InputError`.
Calendar read_shifts(const Node& node, Duration start);

/// The shifts that read back as `calendar`; none if it is always open.
std::vector<std::string> format_shifts(const Calendar& calendar, Duration start);

}  // namespace takt
