#include "cli/command_line/options.h"
#include "cli/user.h"

namespace takt::cli {

void add_user_commands(CLI::App& app, Action& action) {
  CLI::App& user = *app.add_subcommand("user", "Add, remove or list the users of a running shop");
  user.require_subcommand(1);

  CLI::App& add = *user.add_subcommand("add", "Add a user and print the token, or change a role");
  UserArguments& added = attach(add, action, user_add);
  add.add_option("NAME", added.name, "The name that the history shows")->required();
  add.add_option("ROLE,--role", added.role, "viewer (the default), operator or planner")
      ->type_name("ROLE");
  add_desk_options(add, added.desk);

  CLI::App& remove = *user.add_subcommand("remove", "Remove a user, whose token is then refused");
  UserArguments& removed = attach(remove, action, user_remove);
  remove.add_option("NAME", removed.name, "The user")->required();
  add_desk_options(remove, removed.desk);

  CLI::App& list = *user.add_subcommand("list", "List the users and their roles");
  add_desk_options(list, attach(list, action, user_list).desk);
}

}  // namespace takt::cli
