#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "agents/protocol/station_messages.h"

// The form in which a station's journal stores the shop's users, so that they can still sign in
// while the coordinator is away.
namespace takt {

std::string user_list_text(const UserList& list);
/// The inverse of `user_list_text`. The result is empty if the text is malformed.
std::optional<UserList> parse_user_list(std::string_view text);

}  // namespace takt
