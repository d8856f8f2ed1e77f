#include "cli/shop_connection.h"

namespace takt::cli {

int status(const DeskArguments& arguments) {
  ShopDesk desk(arguments);
  return desk.show(desk.clerk.ask(AskStatus()), status_text, status_json);
}

}  // namespace takt::cli
