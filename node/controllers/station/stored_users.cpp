#include "node/controllers/station/stored_users.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace takt {

std::string user_list_text(const UserList& list) {
  nlohmann::json users = nlohmann::json::array();
  for (const User& user : list.users) {
    users.push_back(
        {{"name", user.name}, {"role", name_of(user.role)}, {"token_hash", user.token_hash}});
  }
  return nlohmann::json{{"version", list.version}, {"users", users}}.dump();
}

std::optional<UserList> parse_user_list(std::string_view text) {
  try {
    const nlohmann::json json = nlohmann::json::parse(text);
    UserList list{json.at("version").get<std::uint64_t>()};
    for (const nlohmann::json& user : json.at("users")) {
      const auto* const role = std::ranges::find(kUserRoles, user.at("role").get<std::string>());
      if (role == kUserRoles.end()) return std::nullopt;
      list.users.push_back({user.at("name").get<std::string>(),
                            static_cast<UserRole>(role - kUserRoles.begin()),
                            user.at("token_hash").get<std::string>()});
    }
    return list;
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
}

}  // namespace takt
