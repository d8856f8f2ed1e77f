#pragma once

#include <span>
#include <string>
#include <string_view>

#include "agents/protocol/user.h"
#include "node/api/answers.h"

// The tokens of named users, and the answers to `takt user` and to `api/v1/users`.
namespace takt {

/// A user who is yet to be added. Only the client knows the token: the shop gets its hash.
struct NewUser {
  User user;
  std::string token;

  /// Makes a random token. `role` may be null, for a viewer. It throws `InputError` for a bad name
  /// or role.
  static NewUser read(const DocumentNode& name, const DocumentNode* role);

  /// These two describe the answer to `AddUser`. They leave out the token if the user had one.
  std::string text(const Answer& answer) const;
  std::string json(const Answer& answer, const FormatContext& context) const;
};

/// Whether the text has the form of a named user's token.
bool is_user_token(std::string_view token);
/// Returns the user who has this token, or null.
const User* user_with_token(std::span<const User> users, std::string_view token);

std::string users_text(const Answer& answer, const FormatContext& context);
std::string users_json(const Answer& answer, const FormatContext& context);
/// Describes the answer to `RemoveUser`.
std::string removed_user_json(const Answer& answer, const FormatContext& context);

}  // namespace takt
