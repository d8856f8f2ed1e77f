#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

// The named users of a running shop.

namespace takt {

/// Each role may do all that the roles before it may.
enum class UserRole : std::uint8_t { viewer, station_operator, planner };

/// In the order of `UserRole`.
inline constexpr auto kUserRoles =
    std::to_array<std::string_view>({"viewer", "operator", "planner"});

inline std::string_view name_of(UserRole role) {
  return kUserRoles.at(static_cast<std::size_t>(role));
}

struct User {
  std::string name;
  UserRole role = UserRole::viewer;
  /// The SHA-256 of the user's token, in hexadecimal. The shop never stores the token itself.
  std::string token_hash;

  bool operator==(const User&) const = default;
};

}  // namespace takt
