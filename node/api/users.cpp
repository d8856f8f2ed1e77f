#include "node/api/users.h"

#include <fmt/core.h>

#include "formats/values.h"
#include "node/api/answer_document.h"
#include "node/system/secrets.h"
#include "report/text_table.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr std::string_view kUserTokenPrefix = "takt_";

std::string json_with_users(Json::Members members, const Answer& answer,
                            const FormatContext& context) {
  members.emplace_back("users", Json::array(answer.users, [](const User& user) {
                         return Json::object({{"name", user.name}, {"role", name_of(user.role)}});
                       }));
  return answer_document(answer, context, members);
}

}  // namespace

NewUser NewUser::read(const DocumentNode& name, const DocumentNode* role) {
  NewUser made{{read_name(name)}, std::string(kUserTokenPrefix) + random_secret()};
  if (role != nullptr)
    made.user.role =
        static_cast<UserRole>(read_word(*role, {kUserRoles.begin(), kUserRoles.end()}));
  made.user.token_hash = hash_of_secret(made.token);
  return made;
}

std::string NewUser::text(const Answer& answer) const {
  if (answer.repeated) {
    return fmt::format(
        "The user {} already exists, keeps the same token, and has the role {}.\n"
        "For a new token, remove the user and add it again.\n",
        quote(user.name), name_of(user.role));
  }
  return fmt::format("The user {} has the role {}. This token is shown only once:\n{}\n",
                     quote(user.name), name_of(user.role), token);
}

std::string NewUser::json(const Answer& answer, const FormatContext& context) const {
  return json_with_users({{"name", user.name},
                          {"role", name_of(user.role)},
                          {"token", answer.repeated ? Json() : Json(token)},
                          {"repeated", answer.repeated}},
                         answer, context);
}

bool is_user_token(std::string_view token) {
  return token.starts_with(kUserTokenPrefix);
}

const User* user_with_token(std::span<const User> users, std::string_view token) {
  const std::string hash = hash_of_secret(token);
  const User* found = nullptr;
  for (const User& user : users) {
    if (is_same_hash(user.token_hash, hash)) found = &user;
  }
  return found;
}

std::string users_text(const Answer& answer, const FormatContext& /*context*/) {
  if (answer.users.empty())
    return "The shop has no named users. Add one with: takt user add NAME\n";
  std::vector<std::vector<std::string>> rows{{"User", "Role"}};
  for (const User& user : answer.users)
    rows.push_back({user.name, std::string(name_of(user.role))});
  return text_table("<<", rows);
}

std::string users_json(const Answer& answer, const FormatContext& context) {
  return json_with_users({}, answer, context);
}

std::string removed_user_json(const Answer& answer, const FormatContext& context) {
  return json_with_users({{"repeated", answer.repeated}}, answer, context);
}

}  // namespace takt
