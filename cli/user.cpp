#include "cli/user.h"

#include <fmt/core.h>

#include "cli/shop_connection.h"
#include "node/api/users.h"
#include "shop/text.h"

namespace takt::cli {

int user_add(const UserArguments& arguments) {
  const DocumentNode role = option_value("--role", arguments.role.value_or(""));
  const NewUser made =
      NewUser::read(option_value("NAME", arguments.name), arguments.role ? &role : nullptr);
  ShopConnection desk(arguments.desk);
  const Answer answer = desk.client.ask(AddUser{made.user});
  print(desk.json ? made.json(answer, desk.context) : made.text(answer));
  return kDone;
}

int user_remove(const UserArguments& arguments) {
  ShopConnection desk(arguments.desk);
  const Answer answer = desk.client.ask(RemoveUser{arguments.name});
  if (desk.json) {
    print(removed_user_json(answer, desk.context));
  } else if (answer.repeated) {
    print(fmt::format("The shop has no user {}, so nothing has changed.\n", quote(arguments.name)));
  } else {
    print(fmt::format("The user {} is removed.\n", quote(arguments.name)));
  }
  return kDone;
}

int user_list(const UserArguments& arguments) {
  ShopConnection desk(arguments.desk);
  return desk.show(desk.client.ask(ListUsers()), users_text, users_json);
}

}  // namespace takt::cli
